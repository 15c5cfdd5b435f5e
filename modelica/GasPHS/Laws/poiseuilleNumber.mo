within GasPHS.Laws;
function poiseuilleNumber "Friction factor times Reynolds number, from standstill upwards"
  extends Modelica.Icons.Function;
  input SI.ReynoldsNumber Re "Reynolds number";
  input Real roughness "Roughness over diameter";
  input Types.Friction friction "Law of turbulent friction";
  input Real friction_factor "Darcy factor of the fixed law";
  output Real Po "64 in laminar flow, and rising from there";
protected
  SI.ReynoldsNumber turbulent "Reynolds number for the turbulent law";
  Real share "How far the transition has come";
  Real x "One over the square root of the turbulent friction factor";
algorithm
  turbulent := max(Re, 2000);
  share := min((turbulent - 2000)/300, 1);
  x := if friction == Types.Friction.colebrook then colebrook(turbulent, roughness)
    else hofer(turbulent, roughness);
  Po := if friction == Types.Friction.fixed_factor then max(64, friction_factor*Re)
    else 64 + share^2*(3 - 2*share)*(turbulent/x^2 - 64);
  annotation (Documentation(info="<html>
<p>Unlike the friction factor itself, this product is finite at zero flow. The turbulent laws blend
in between Re 2000 and 2300. A fixed factor takes over where it exceeds the laminar one.</p>
</html>"));
end poiseuilleNumber;
