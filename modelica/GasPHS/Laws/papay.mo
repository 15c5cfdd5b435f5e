within GasPHS.Laws;
function papay "Papay's compressibility factor, up to 150 bar"
  extends Modelica.Icons.Function;
  input Real p "Pressure over the critical pressure";
  input Real T "Temperature over the critical temperature";
  output Real Z "Compressibility factor";
algorithm
  Z := 1 - 3.52*p*exp(-2.26*T) + 0.274*p^2*exp(-1.878*T);
  annotation (Inline=true,
    Documentation(info="<html>
<p>Z = 1 - 3.52 p exp(-2.26 T) + 0.274 p&sup2; exp(-1.878 T), with the reduced pressure and
temperature.</p>
</html>"));
end papay;
