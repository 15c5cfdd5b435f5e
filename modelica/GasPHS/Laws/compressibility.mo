within GasPHS.Laws;
function compressibility "The compressibility factor: a parabola and a series"
  extends Modelica.Icons.Function;
  input Real z0 "Value at zero pressure";
  input Real z1 "Fall per pascal";
  input Real z2 "Rise per pascal squared";
  input Media.Gas gas "The gas, for the terms of its series";
  input SI.Pressure p "Pressure";
  output Real Z "Compressibility factor";
algorithm
  Z := polynomial(z0, z1, z2, p) + series(gas, p);
  annotation (Inline=true, Documentation(info="<html>
<p><a href=\"modelica://GasPHS.BaseClasses.Fluid\">BaseClasses.Fluid</a> has the arguments for a
gas.</p>
</html>"));
end compressibility;
