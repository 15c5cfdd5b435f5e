within GasPHS.Laws;
function colebrook "The Colebrook-White law, by two Newton steps from Hofer's value"
  extends Modelica.Icons.Function;
  input SI.ReynoldsNumber Re "Reynolds number of a turbulent flow";
  input Real roughness "Roughness over diameter";
  output Real x "One over the square root of the friction factor";
protected
  Real argument "Argument of the logarithm";
algorithm
  x := hofer(Re, roughness);
  for i in 1:2 loop
    argument := 2.51*x/Re + roughness/3.71;
    x := x - (x + 2*log10(argument))/(1 + 2/log(10)*2.51/(Re*argument));
  end for;
  annotation (Documentation(info="<html>
<p>1/&radic;&lambda; = -2 log10(2.51/(Re &radic;&lambda;) + r/(3.71 D)). A fixed number of steps
keeps the function smooth.</p>
</html>"));
end colebrook;
