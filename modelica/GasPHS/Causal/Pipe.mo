within GasPHS.Causal;
model Pipe "A pipe segment: pressures in, flow out"
  extends BaseClasses.PipeData;
  extends BaseClasses.CausalBranch;
  parameter SI.AbsolutePressure p_mean_start=0 "Mean pressure that phs freezes; 0 takes the inputs'"
    annotation (Dialog(tab="Initialization"));
  Interfaces.RealOutput capacity(unit="m3/Pa") "Capacity that belongs to the node at each end"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
protected
  Components.Pipe pipe(
    final gas=gas, final variant=variant, final length=length, final diameter=diameter,
    final height_a=height_a, final height_b=height_b, final friction=friction,
    final roughness=roughness, final friction_factor=friction_factor,
    final efficiency=efficiency, final q_start=q_start, final p_mean_start=p_mean_start,
    final init=Types.Init.fixed_start)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, pipe.port_a) annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, pipe.port_b) annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  capacity = pipe.capacity;
  annotation (Documentation(info="<html>
<p>Connect <code>qa</code> or <code>qb</code> to a flow input of the Node at that end, and
<code>capacity</code> to the matching capacity input.</p>
</html>"));
end Pipe;
