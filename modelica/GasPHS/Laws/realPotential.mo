within GasPHS.Laws;
function realPotential "Energy of a real gas per capacity: the integral of p over the level p/Z"
  extends Modelica.Icons.Function;
  input Real z0 "Z at zero pressure";
  input Real z1 "Fall of Z per pascal";
  input Real z2 "Rise of Z per pascal squared";
  input Media.Gas gas "The gas, for the terms of its series";
  input SI.Pressure p "Pressure";
  output Real e(unit="Pa2") "It is p^2/2 at Z = 1";
protected
  Real share "Point of Simpson's rule, as a share of p";
algorithm
  e := p^2/compressibility(z0, z1, z2, gas, p)*(1 - 1/48);
  for i in 1:15 loop
    share := i/16;
    e := e - (1 + mod(i, 2))/24*share*p^2/compressibility(z0, z1, z2, gas, share*p);
  end for;
  annotation (Documentation(info="<html>
<p>Multiplied by a capacity, it is the part of the Hamiltonian that the stored gas holds. Simpson's
rule on 16 intervals gives the integral.</p>
</html>"));
end realPotential;
