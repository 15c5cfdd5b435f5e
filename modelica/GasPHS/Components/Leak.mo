within GasPHS.Components;
model Leak "A hole to the open air"
  extends BaseClasses.LeakData;
  input Boolean open=true "The hole is open"
    annotation (Dialog(group="Set-points", enable=not use_open_in));
  input Real swell(unit="1")=1 "Room that the gas at hand takes, over that of gas"
    annotation (Dialog(tab="Advanced"));
  input Real heaviness(unit="1")=1 "Standard density of the gas at hand, over that of gas"
    annotation (Dialog(tab="Advanced"));
  input SI.IsentropicExponent kappa=gas.isentropic_exponent "Isentropic exponent of the gas at hand"
    annotation (Dialog(tab="Advanced"));
  parameter Boolean use_open_in=false "Take open from a connector"
    annotation (Evaluate=true, Dialog(tab="Connectors"));
  Interfaces.BooleanInput open_in if use_open_in "Replaces open"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.Port_a port(q(quantity=gasFlow))
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  output Types.Flow q "Flow that escapes";
  output SI.Volume lost(start=0, fixed=true) "Standard volume that has escaped";
protected
  Interfaces.BooleanInput open_now "The value in force";
  constant SI.PressureDifference creeping=1e-4 "Below this drop the flow is linear in it";
  parameter SI.Area area=discharge_coefficient*atan(1)*diameter^2 "Effective cross section";
  Real r(unit="1") "Pressure in the hole over that at the port";
  SI.PressureDifference useful "The square of the mass flux over twice the density";
  SI.Density rho "Density at the port";
equation
  connect(open_in, open_now);
  if not use_open_in then
    open_now = open;
  end if;

  r = max(ambient_pressure/max(port.p, ambient_pressure), (2/(kappa + 1))^(kappa/(kappa - 1)));
  useful = if liquid then port.p - ambient_pressure
    else port.p*kappa/(kappa - 1)*(r^(2/kappa) - r^(1 + 1/kappa));
  rho = heaviness/swell*(max(port.p, ambient_pressure) + offset)
    /(c2_ideal*Laws.compressibility(z0, z1, z2, gas, port.p));
  q = if open_now then area/(heaviness*rho_n)*max(useful, 0)*sqrt(2*rho/max(useful, creeping)) else 0;
  port.q = q;
  der(lost) = q;
  annotation (Documentation(info="<html>
<pre>
  &rho;n q = discharge_coefficient A sqrt(2&kappa;/(&kappa; - 1) &rho; p (r^(2/&kappa;) - r^((&kappa; + 1)/&kappa;)))
  r = max(ambient_pressure/p, (2/(&kappa; + 1))^(&kappa;/(&kappa; - 1)))
</pre>
<p>The flow chokes where the second value is the greater one. A liquid has
sqrt(2 &rho; (p - ambient_pressure)) in place of the root. No air ever enters.</p>
<p>For a leak along a pipe, cut the pipe in two there.</p>
</html>"));
end Leak;
