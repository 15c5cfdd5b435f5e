within GasPHS.Components;
model Pump "A pump whose head falls with its flow along a curve"
  extends BaseClasses.PumpData;
  extends BaseClasses.Column;
  input Boolean bypass=false "The liquid passes freely both ways"
    annotation (Dialog(group="Set-points", enable=not use_bypass_in));
  input Boolean running=true "Stopped and not bypassed, it lets nothing pass"
    annotation (Dialog(group="Set-points", enable=not use_running_in));
  parameter Boolean use_bypass_in=false "Take bypass from a connector"
    annotation (Evaluate=true, Dialog(tab="Connectors"));
  parameter Boolean use_running_in=false "Take running from a connector"
    annotation (Evaluate=true, Dialog(tab="Connectors"));
  Interfaces.BooleanInput bypass_in if use_bypass_in "Replaces bypass"
    annotation (Placement(transformation(origin={-30,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.BooleanInput running_in if use_running_in "Replaces running"
    annotation (Placement(transformation(origin={30,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  output SI.Power power "Shaft power";
protected
  Interfaces.BooleanInput bypass_now "The value in force";
  Interfaces.BooleanInput running_now "The value in force";
  parameter Integer n=curve.points "Number of points";
  parameter Real fall[n](each unit="s/m2")={
    (curve.y[max(i - 1, 1)] - curve.y[i])/max(curve.x[i] - curve.x[max(i - 1, 1)], 1e-30) for i in 1:n}
    "How steeply the head falls on the way to each point";
  SI.Density density "At the inlet";
  Real loss(unit="Pa.s/m3") "The resistance against the volume flow at the inlet";
  SI.PressureDifference surplus[n] "What it gives at each point, beyond the pressure at b";
  Types.Flow stretch[n] "How far it gets on the way to each point";
  Types.Flow delivered "The flow while it runs";
initial equation
  for i in 2:n loop
    assert(curve.x[i] > curve.x[i - 1], "curve.x must rise from point to point");
    assert(curve.y[i] <= curve.y[i - 1], "curve.y must not rise from point to point");
  end for;
equation
  connect(bypass_in, bypass_now);
  if not use_bypass_in then
    bypass_now = bypass;
  end if;
  connect(running_in, running_now);
  if not use_running_in then
    running_now = running;
  end if;

  density = density_ratio/(c2_ideal*Laws.meanVolume(z0, z1, z2, gas, offset, port_a.p, port_a.p));
  loss = resistance*density/rho_n;
  for i in 1:n loop
    surplus[i] = drop + density*g*curve.y[i] - loss*curve.x[i];
  end for;
  stretch[1] = max(0, min(curve.x[1], (drop + density*g*curve.y[1])/loss));
  for i in 2:n loop
    stretch[i] = max(0, min(curve.x[i] - curve.x[i - 1], surplus[i - 1]/(loss + density*g*fall[i])));
  end for;
  delivered = (sum(stretch) + max(surplus[n], 0)/(loss + density*g*fall[n]))*density/rho_n;
  q = if bypass_now then drop/resistance elseif running_now then delivered else 0;
  power = if bypass_now then 0 else max(-drop, 0)*q*rho_n/density/efficiency;
  annotation (Documentation(info="<html>
<pre>
  pb - pa = &rho; g curve(V) - resistance q,    V = q &rho;n/&rho;,    q &ge; 0
  power = max(pb - pa, 0) V / efficiency
</pre>
<p>&rho; is the density at the inlet, so set <code>gas</code> to the liquid. No liquid flows back.
A flow that is forced through beyond the end of the curve loses pressure.</p>
<p>Between two heights, pa is less the <a href=\"modelica://GasPHS.BaseClasses.Column\">weight of the liquid</a>.</p>
</html>"));
end Pump;
