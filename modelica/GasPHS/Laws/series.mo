within GasPHS.Laws;
function series "What the terms z_1 to z_8 of a gas add to its compressibility factor"
  extends Modelica.Icons.Function;
  input Real z[8] "Terms for the powers of p/(100 bar)";
  input SI.Pressure p "Pressure";
  output Real dZ "Their sum";
protected
  constant SI.Pressure unit=100e5 "The pressure in which the terms count";
  Real x "The pressure in that unit, up to 200 bar";
algorithm
  x := max(min(p/unit, 2), 0);
  dZ := x*(z[1] + x*(z[2] + x*(z[3] + x*(z[4] + x*(z[5] + x*(z[6] + x*(z[7] + x*z[8])))))))
    + seriesSlope(z, p)*max(p - 2*unit, 0);
  annotation (smoothOrder=1, Documentation(info="<html>
<p>Beyond 200&nbsp;bar the sum goes on as a line that does not fall.</p>
</html>"));
end series;
