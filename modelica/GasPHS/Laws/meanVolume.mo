within GasPHS.Laws;
function meanVolume "Mean of Z/(p + offset) between two pressures"
  extends Modelica.Icons.Function;
  input Real z0 "Z at zero pressure";
  input Real z1 "Fall of Z per pascal";
  input Real z2 "Rise of Z per pascal squared";
  input Media.Gas gas "The gas, for its series";
  input SI.Pressure offset "Offset of the equation of state";
  input SI.Pressure pa "Pressure at one end";
  input SI.Pressure pb "Pressure at the other end";
  output Real mean(unit="1/Pa") "The specific volume over c2_ideal";
algorithm
  mean := (compressibility(z0, z1, z2, gas, pa)/(pa + offset)
    + 4*compressibility(z0, z1, z2, gas, (pa + pb)/2)/((pa + pb)/2 + offset)
    + compressibility(z0, z1, z2, gas, pb)/(pb + offset))/6;
  annotation (smoothOrder=1,
    Documentation(info="<html>
<p>Simpson's rule gives it.</p>
</html>"));
end meanVolume;
