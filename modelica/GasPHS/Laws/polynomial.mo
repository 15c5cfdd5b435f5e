within GasPHS.Laws;
function polynomial "The compressibility factor from its coefficients"
  extends Modelica.Icons.Function;
  input Real z0 "Value at zero pressure";
  input Real z1 "Fall per pascal";
  input Real z2 "Rise per pascal squared";
  input SI.Pressure p "Pressure";
  output Real Z "Compressibility factor";
algorithm
  Z := z0 - z1*p + z2*p^2;
  annotation (Inline=true,
    Documentation(info="<html>
<p>Z = z0 - z1 p + z2 p&sup2;. <a href=\"modelica://GasPHS.BaseClasses.Fluid\">BaseClasses.Fluid</a>
works out the coefficients at the gas's temperature.</p>
</html>"));
end polynomial;
