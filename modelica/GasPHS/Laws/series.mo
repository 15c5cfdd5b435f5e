within GasPHS.Laws;
function series "What the terms z_1 to z_8 of a gas add to its compressibility factor"
  extends Modelica.Icons.Function;
  input Media.Gas gas "The gas, for the terms of its series";
  input SI.Pressure p "Pressure";
  output Real dZ "Their sum";
protected
  constant SI.Pressure unit=100e5 "The pressure in which the terms count";
  Real x "The pressure in that unit, up to the limit of the series";
algorithm
  x := max(min(p, gas.series_limit), 0)/unit;
  dZ := x*(gas.z_1 + x*(gas.z_2 + x*(gas.z_3 + x*(gas.z_4
    + x*(gas.z_5 + x*(gas.z_6 + x*(gas.z_7 + x*gas.z_8)))))))
    + seriesSlope(gas, p)*max(p - gas.series_limit, 0);
  annotation (smoothOrder=1, Documentation(info="<html>
<p>Beyond the gas's <code>series_limit</code> the sum goes on as a line that does not fall.</p>
</html>"));
end series;
