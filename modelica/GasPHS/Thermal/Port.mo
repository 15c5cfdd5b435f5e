within GasPHS.Thermal;
connector Port "Pressure, flow and enthalpy"
  Types.Pressure p "Absolute pressure";
  flow Real q(final unit="m3/s", nominal=10) "Standard volume flow into the component";
  stream SI.EnergyDensity h(nominal=1e5) "Enthalpy of a standard volume that leaves the component here";
  annotation (Icon(graphics={Ellipse(extent={{-100,100},{100,-100}}, lineColor={213,94,0},
    fillColor={213,94,0}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>The enthalpy is zero for the thin gas at the temperature of the <code>heat_table</code>.</p>
</html>"));
end Port;
