within GasPHS.Laws;
function series "What the terms z_1 to z_8 of a gas add to its compressibility factor"
  extends Modelica.Icons.Function;
  input Media.Gas gas "The gas, for the terms of its series";
  input SI.Pressure p "Pressure";
  output Real dZ "Their sum";
protected
  constant SI.Pressure unit=100e5 "The pressure in which the terms count";
  Real x "The pressure in that unit, up to 200 bar";
algorithm
  x := max(min(p/unit, 2), 0);
  dZ := x*(gas.z_1 + x*(gas.z_2 + x*(gas.z_3 + x*(gas.z_4
    + x*(gas.z_5 + x*(gas.z_6 + x*(gas.z_7 + x*gas.z_8)))))))
    + seriesSlope(gas, p)*max(p - 2*unit, 0);
  annotation (smoothOrder=1, Documentation(info="<html>
<p>Beyond 200&nbsp;bar the sum goes on as a line that does not fall.</p>
</html>"));
end series;
