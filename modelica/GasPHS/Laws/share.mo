within GasPHS.Laws;
function share "A straight line from 0 to 1, held beyond its ends"
  extends Modelica.Icons.Function;
  input Real x "Where to evaluate it";
  input Real none_at "Where it is 0";
  input Real all_at "Where it is 1";
  output Real y "The share";
algorithm
  y := max(0, min(1, (x - none_at)/(all_at - none_at)));
  annotation (Documentation(info="<html>
<p><code>none_at</code> may lie above or below <code>all_at</code>. The plants derate along this
line.</p>
</html>"));
end share;
