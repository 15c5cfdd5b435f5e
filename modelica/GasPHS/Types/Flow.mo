within GasPHS.Types;
type Flow = SI.VolumeFlowRate(nominal=10) "Volume flow at 0 degC and 1.01325 bar"
  annotation (Documentation(info="<html>
<p>Multiplied by the standard density of the gas, it is a mass flow.</p>
</html>"));
