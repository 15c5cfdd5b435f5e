within GasPHS.Laws;
function warmSeriesSlope "The slope of warmSeries against the temperature"
  extends Modelica.Icons.Function;
  input Real f[6] "Factors of the powers of T0/T - 1";
  input Real T0 "Temperature to which they refer";
  input Real T "Temperature";
  output Real slope "Rise per kelvin";
algorithm
  slope := warmSeries(f, T0, T)/T - (f[2] + (T0/T - 1)*(2*f[3] + (T0/T - 1)*(3*f[4]
    + (T0/T - 1)*(4*f[5] + (T0/T - 1)*5*f[6]))))/T;
  annotation (Inline=true, Documentation(info="<html>
<p>It belongs to <a href=\"modelica://GasPHS.Laws.warmSeries\">Laws.warmSeries</a>.</p>
</html>"));
end warmSeriesSlope;
