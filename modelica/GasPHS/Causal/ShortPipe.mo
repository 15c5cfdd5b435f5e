within GasPHS.Causal;
model ShortPipe "A connection with no length: pressures in, flow out"
  extends BaseClasses.DeviceData;
  extends BaseClasses.CausalBranch;
protected
  Components.ShortPipe shortPipe(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start,
    final resistance=resistance)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, shortPipe.port_a)
    annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, shortPipe.port_b)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.ShortPipe\">Components.ShortPipe</a> has the equations.
The flow has no inertia, so an FMU of it needs a master that iterates, or model exchange.</p>
</html>"));
end ShortPipe;
