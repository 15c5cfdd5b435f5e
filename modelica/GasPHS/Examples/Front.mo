within GasPHS.Examples;
model Front "A fifth of hydrogen enters a pipe, and reaches a load of 2000 MW"
  extends Modelica.Icons.Example;
  Tracking.Supply supply(p_set=60e5, feed={if time < 600 then 0 else 0.2}, port_count=1)
    annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  Tracking.Pipe pipe(length=50e3, diameter=0.5, friction=Types.Friction.fixed_factor, segments=2,
    half_cells=16, pa_start=60e5, pb_start=56e5, q_start=50)
    annotation (Placement(transformation(extent={{-30,-10},{-10,10}})));
  Tracking.Node town(volume=0, p_start=56e5, attached=pipe.capacity_b, attached_volume=pipe.end_volume,
    held=pipe.held_b, port_count=2) annotation (Placement(transformation(extent={{10,-10},{30,10}})));
  Tracking.FlowSource load(q_set=-50.2, basis=Types.Basis.power)
    annotation (Placement(transformation(extent={{70,-10},{50,10}})));
equation
  connect(supply.ports[1], pipe.port_a) annotation (Line(points={{-60,0},{-30,0}}, color={0,158,115}));
  connect(pipe.port_b, town.ports[1]) annotation (Line(points={{-10,0},{20,0}}, color={0,158,115}));
  connect(load.port, town.ports[2]) annotation (Line(points={{50,0},{20,0}}, color={0,158,115}));
  annotation (experiment(StopTime=18000, Interval=60, Tolerance=1e-7),
    Documentation(info="<html>
<p>After 3.5&nbsp;h <code>town.share[1]</code> rises. The load then draws more volume, and the pressure falls.</p>
</html>"));
end Front;
