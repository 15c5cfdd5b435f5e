within GasPHS.Causal;
model PiPipe "A pipe with its storage: flows in, pressures out"
  extends BaseClasses.PipeData;
  parameter Integer segments(min=1)=1 "Number of segments" annotation (Dialog(group="Geometry"));
  parameter Types.Pressure pa_start=50e5 "Initial pressure at a" annotation (Dialog(tab="Initialization"));
  parameter Types.Pressure pb_start=50e5 "Initial pressure at b" annotation (Dialog(tab="Initialization"));
  Interfaces.RealInput qa(unit="m3/s", start=0) "Standard volume flow into the pipe at end a"
    annotation (Placement(transformation(extent={{-120,30},{-100,50}})));
  Interfaces.RealInput qb(unit="m3/s", start=0) "Standard volume flow into the pipe at end b"
    annotation (Placement(transformation(extent={{-120,-50},{-100,-30}})));
  Interfaces.RealOutput pa(unit="Pa") "Absolute pressure at end a"
    annotation (Placement(transformation(extent={{100,30},{120,50}})));
  Interfaces.RealOutput pb(unit="Pa") "Absolute pressure at end b"
    annotation (Placement(transformation(extent={{100,-50},{120,-30}})));
  Interfaces.RealOutput q(unit="m3/s") "Standard volume flow from a to b at mid-pipe"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealOutput linepack(unit="m3") "Stored gas as standard volume"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
protected
  Components.PiPipe pipe(
    final gas=gas, final variant=variant, final length=length, final diameter=diameter,
    final height_a=height_a, final height_b=height_b, final friction=friction,
    final roughness=roughness, final friction_factor=friction_factor,
    final efficiency=efficiency, final q_start=q_start, final segments=segments,
    final pa_start=pa_start, final pb_start=pb_start,
    final init=Types.Init.fixed_start, final init_a=true)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  Sources.FlowSource end_a(final signal=Types.Signal.connected) "Imposes the input qa"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Sources.FlowSource end_b(final signal=Types.Signal.connected) "Imposes the input qb"
    annotation (Placement(transformation(extent={{60,-10},{40,10}})));
equation
  connect(qa, end_a.q_in) annotation (Line(points={{-110,40},{-80,40},{-80,0},{-60,0}}, color={0,0,127}));
  connect(qb, end_b.q_in) annotation (Line(points={{-110,-40},{80,-40},{80,0},{60,0}}, color={0,0,127}));
  connect(end_a.port, pipe.port_a) annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, pipe.port_b) annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  pa = pipe.port_a.p;
  pb = pipe.port_b.p;
  q = pipe.q;
  linepack = pipe.linepack;
  annotation (Documentation(info="<html>
<p>Both inputs count flow into the pipe.</p>
</html>"));
end PiPipe;
