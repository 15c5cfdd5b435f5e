within GasPHS.Laws;
function superbee "The steepest slope in a cell that makes no new extreme"
  extends Modelica.Icons.Function;
  input Real behind "Difference to the cell behind";
  input Real ahead "Difference to the cell ahead";
  output Real slope "Change across the cell";
algorithm
  slope := max(0, max(min(2*behind, ahead), min(behind, 2*ahead)))
    + min(0, min(max(2*behind, ahead), max(behind, 2*ahead)));
  annotation (Documentation(info="<html>
<p>With this limiter, a front stays about four cells wide however far it travels.</p>
</html>"));
end superbee;
