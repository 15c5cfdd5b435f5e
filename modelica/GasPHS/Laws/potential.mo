within GasPHS.Laws;
function potential "Energy of a real gas per capacity: the integral of p over the level p/Z"
  extends Modelica.Icons.Function;
  input Real z0 "Z at zero pressure";
  input Real z1 "Fall of Z per pascal";
  input Real z2 "Rise of Z per pascal squared";
  input SI.Pressure p "Pressure";
  output Real e(unit="Pa2") "It is p^2/2 at Z = 1";
algorithm
  e := realPotential(z0, z1, z2, Media.Gas(), p);
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Laws.realPotential\">realPotential</a> for a Z without a series.</p>
</html>"));
end potential;
