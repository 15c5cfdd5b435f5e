within GasPHS.BaseClasses;
partial model WellLimits "The limits of a storage's well"
  parameter SI.AbsolutePressure min_pressure=101325 "Least pressure in the storage";
  parameter SI.AbsolutePressure max_pressure=1e10 "Greatest pressure in the storage";
  parameter SI.AbsolutePressure curtail_below=0 "Least pressure of the network that it injects from";
  parameter SI.AbsolutePressure curtail_above=1e10 "Greatest pressure of the network that it withdraws into";
  parameter Types.Curve max_withdrawal "Greatest flow out of the storage" annotation (Dialog(group="Curves"));
  parameter Types.Curve max_injection "Greatest flow into the storage" annotation (Dialog(group="Curves"));
  annotation (Documentation(info="<html>
<p>What <a href=\"modelica://GasPHS.Components.Well\">Components.Well</a> and
<a href=\"modelica://GasPHS.Components.Storage\">Components.Storage</a> share.</p>
</html>"));
end WellLimits;
