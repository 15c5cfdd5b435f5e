within GasPHS.Components;
model Resistor "A local loss by a drag factor or of a fixed size"
  extends BaseClasses.ResistorData;
  extends BaseClasses.Column(port_a(q(quantity=gasFlow)), port_b(q(quantity=gasFlow)));
  input Real swell(unit="1")=1 "Room that the gas at hand takes, over that of gas"
    annotation (Dialog(tab="Advanced"));
  input SI.IsentropicExponent kappa=gas.isentropic_exponent "Isentropic exponent of the gas at hand"
    annotation (Dialog(tab="Advanced"));
  input Real weight(unit="1")=1 "Standard density of the gas at hand, over that of gas"
    annotation (Dialog(tab="Advanced"));
protected
  parameter SI.Area area=atan(1)*diameter^2 "Cross section";
  Types.Pressure upstream "The higher of the two pressures";
  Real nozzle=kappa*(2/(kappa + 1))^((kappa + 1)/(kappa - 1))/max(drag_factor, 1)
    "Square of the choked mass flux, over density times pressure";
  SI.Density density "Density upstream";
  Types.Flow choked "The flow of a choked nozzle";
  Types.Flow free "The flow unless it chokes";
  Real drag(unit="Pa.s2/m6") "Loss over the square of the flow";
  SI.PressureDifference excess "What the fixed loss leaves of the difference";
equation
  upstream = max(inlet, port_b.p);
  density = weight*(upstream + offset)/(swell*c2_ideal*Laws.compressibility(z0, z1, z2, gas, upstream));
  drag = drag_factor*(weight*rho_n/area)^2/(2*density);
  excess = drop - max(-pressure_loss, min(drop, pressure_loss));
  free = 2*excess/(resistance + sqrt(resistance^2 + 4*drag*abs(excess)));
  choked = area/(weight*rho_n)*sqrt(nozzle*density*upstream);
  q = if liquid or not drag_factor > 0 then free else max(-choked, min(free, choked));
  annotation (Documentation(info="<html>
<pre>
  pa - pb = drag_factor &rho;n&sup2; q |q| / (2 A&sup2; &rho;) + pressure_loss sign(q) + resistance q
</pre>
<p>&rho; is the density upstream. No gas flows while the difference is below a fixed loss.
With a drag factor, the flow of a gas chokes at that of a nozzle.</p>
<p>Between two heights, pa is less the <a href=\"modelica://GasPHS.BaseClasses.Column\">weight of the gas</a>.</p>
</html>"));
end Resistor;
