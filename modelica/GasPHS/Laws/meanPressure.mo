within GasPHS.Laws;
function meanPressure "Mean of the steady pressure profile along a pipe"
  extends Modelica.Icons.Function;
  input SI.Pressure pa "Pressure at one end";
  input SI.Pressure pb "Pressure at the other end";
  input SI.Pressure offset "Offset of the equation of state";
  output SI.Pressure pM "Mean pressure";
algorithm
  pM := 2/3*(pa + pb + 2*offset - (pa + offset)*(pb + offset)/(pa + pb + 2*offset)) - offset;
  annotation (Inline=true,
    Documentation(info="<html>
<p>pM = 2/3 (pa + pb - pa pb/(pa + pb)), which is the mean where p&sup2; falls linearly. For a
liquid, the offset is added to each pressure first.</p>
</html>"));
end meanPressure;
