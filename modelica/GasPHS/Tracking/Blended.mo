within GasPHS.Tracking;
partial model Blended "The tracked gases"
  parameter Gases gases "The tracked gases" annotation (Dialog(group="Fluid"));
protected
  parameter Integer m=gases.count "Number of tracked gases";
  parameter Real densities[m](each unit="kg/m3")=gases.density[2:m + 1] .- gases.density[1]
    "Beyond the own gas's";
  parameter SI.EnergyDensity heats[m]=gases.calorific_value[2:m + 1] .- gases.calorific_value[1]
    "Beyond the own gas's";
  annotation (Documentation(info="<html>
<p>A blend times <code>densities</code> or <code>heats</code> is what it adds to the own gas's value.</p>
</html>"));
end Blended;
