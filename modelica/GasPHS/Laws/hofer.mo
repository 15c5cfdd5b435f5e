within GasPHS.Laws;
function hofer "Hofer's explicit friction law"
  extends Modelica.Icons.Function;
  input SI.ReynoldsNumber Re "Reynolds number of a turbulent flow";
  input Real roughness "Roughness over diameter";
  output Real x "One over the square root of the friction factor";
algorithm
  x := -2*log10(4.518/Re*log10(Re/7) + roughness/3.71);
  annotation (Documentation(info="<html>
<p>1/&radic;&lambda; = -2 log10(4.518/Re log10(Re/7) + r/(3.71 D)), for turbulent flow.</p>
</html>"));
end hofer;
