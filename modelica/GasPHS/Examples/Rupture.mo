within GasPHS.Examples;
model Rupture "Valves shut a ruptured pipe, and a storage serves the town until it is curtailed"
  extends Modelica.Icons.Example;
  Sources.PressureSource supply(p_set=50e5)
    annotation (Placement(transformation(extent={{-100,-10},{-80,10}})));
  Components.Valve inlet(open=not lineBreak.fired, resistance=20)
    annotation (Placement(transformation(extent={{-70,-10},{-50,10}})));
  Components.PiPipe pipe(
    length=5e3, diameter=0.3, init=Types.Init.fixed_start, init_a=true, q_start=10,
    pa_start=49.998e5, pb_start=49.9e5)
    annotation (Placement(transformation(extent={{-40,-10},{-20,10}})));
  Components.Leak hole(diameter=0.06, open=time > 600)
    annotation (Placement(transformation(extent={{-40,30},{-20,50}})));
  Components.Valve outlet(open=inlet.open, resistance=20)
    annotation (Placement(transformation(extent={{0,-10},{20,10}})));
  Components.Node town(volume=300, init=Types.Init.fixed_start, p_start=49.898e5)
    annotation (Placement(transformation(extent={{30,-10},{50,10}})));
  Components.Storage cavern(
    volume=1000, p_start=80e5, flow_rate=if lineBreak.fired then 10 else 0, resistance=20,
    max_withdrawal(x={40e5,70e5}, y={0,15}))
    annotation (Placement(transformation(extent={{90,30},{70,50}})));
  Sources.FlowSource load(q_set=-10)
    annotation (Placement(transformation(extent={{90,-10},{70,10}})));
  Components.Curtailment shortage(curtail_below=40e5, demand=-load.q, resistance=20)
    annotation (Placement(transformation(extent={{90,-50},{70,-30}})));
  Components.Rule lineBreak(condition=hole.q > 1, wait=300)
    annotation (Placement(transformation(extent={{-70,30},{-50,50}})));
equation
  connect(supply.port, inlet.port_a) annotation (Line(points={{-80,0},{-70,0}}, color={0,114,178}));
  connect(inlet.port_b, pipe.port_a) annotation (Line(points={{-50,0},{-40,0}}, color={0,114,178}));
  connect(pipe.port_b, hole.port) annotation (Line(points={{-20,0},{-20,40}}, color={0,114,178}));
  connect(pipe.port_b, outlet.port_a) annotation (Line(points={{-20,0},{0,0}}, color={0,114,178}));
  connect(outlet.port_b, town.port) annotation (Line(points={{20,0},{40,0}}, color={0,114,178}));
  connect(town.port, cavern.port) annotation (Line(points={{40,0},{70,40}}, color={0,114,178}));
  connect(town.port, load.port) annotation (Line(points={{40,0},{70,0}}, color={0,114,178}));
  connect(town.port, shortage.port) annotation (Line(points={{40,0},{70,-40}}, color={0,114,178}));
  annotation (
    experiment(StopTime=7200, Interval=60, Tolerance=1e-8),
    Documentation(info="<html>
<p>The pipe breaks after 10 minutes, and a valve at each end shuts it 5 minutes later. Plot
<code>hole.lost</code>, <code>cavern.stored</code>, <code>town.p</code> and
<code>shortage.unserved</code>.</p>
</html>"));
end Rupture;
