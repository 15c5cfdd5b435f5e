within GasPHS.Laws;
function seriesSlope "The slope of the series of Z against the pressure"
  extends Modelica.Icons.Function;
  input Real z[8] "Terms for the powers of p/(100 bar)";
  input SI.Pressure p "Pressure";
  output Real slope(unit="1/Pa") "Rise of Z per pascal";
protected
  constant SI.Pressure unit=100e5 "The pressure in which the terms count";
  Real x "The pressure in that unit, up to 200 bar";
  Real rise "Rise of Z per unit";
algorithm
  x := max(min(p/unit, 2), 0);
  rise := z[1] + x*(2*z[2] + x*(3*z[3] + x*(4*z[4] + x*(5*z[5] + x*(6*z[6] + x*(7*z[7]
    + x*8*z[8]))))));
  slope := (if p > 2*unit then max(rise, 0) else rise)/unit;
  annotation (smoothOrder=1, Documentation(info="<html>
<p>It belongs to <a href=\"modelica://GasPHS.Laws.series\">series</a>.</p>
</html>"));
end seriesSlope;
