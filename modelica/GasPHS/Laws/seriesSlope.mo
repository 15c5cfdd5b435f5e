within GasPHS.Laws;
function seriesSlope "The slope of the series of Z against the pressure"
  extends Modelica.Icons.Function;
  input Media.Gas gas "The gas, for the terms of its series";
  input SI.Pressure p "Pressure";
  output Real slope(unit="1/Pa") "Rise of Z per pascal";
protected
  constant SI.Pressure unit=100e5 "The pressure in which the terms count";
  Real x "The pressure in that unit, up to the limit of the series";
  Real rise "Rise of Z per unit";
algorithm
  x := max(min(p, gas.series_limit), 0)/unit;
  rise := gas.z_1 + x*(2*gas.z_2 + x*(3*gas.z_3 + x*(4*gas.z_4
    + x*(5*gas.z_5 + x*(6*gas.z_6 + x*(7*gas.z_7 + x*8*gas.z_8))))));
  slope := (if p > gas.series_limit then max(rise, 0) else rise)/unit;
  annotation (smoothOrder=1, Documentation(info="<html>
<p>It belongs to <a href=\"modelica://GasPHS.Laws.series\">series</a>.</p>
</html>"));
end seriesSlope;
