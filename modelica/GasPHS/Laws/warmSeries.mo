within GasPHS.Laws;
function warmSeries "A property of Thermal.Properties at one pressure and temperature"
  extends Modelica.Icons.Function;
  input Real f[6] "Factors of the powers of T0/T - 1";
  input Real T0 "Temperature to which they refer";
  input Real T "Temperature";
  output Real value "The property";
algorithm
  value := T/T0*(f[1] + (T0/T - 1)*(f[2] + (T0/T - 1)*(f[3] + (T0/T - 1)*(f[4]
    + (T0/T - 1)*(f[5] + (T0/T - 1)*f[6])))));
  annotation (Inline=true, Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Thermal.Properties\">Thermal.Properties</a> has the formula.</p>
</html>"));
end warmSeries;
