within GasPHS.Causal;
model CheckValve "A valve that lets gas pass from a to b only: pressures in, flow out"
  extends BaseClasses.ValveData;
  extends BaseClasses.CausalBranch;
protected
  Components.CheckValve checkValve(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start,
    final resistance=resistance)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, checkValve.port_a)
    annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, checkValve.port_b)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  annotation (
    Icon(graphics={Line(points={{-40,60},{40,60},{20,72},{40,60},{20,48}})}),
    Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.CheckValve\">Components.CheckValve</a> has the equations.
The flow has no inertia, so an FMU of it needs a master that iterates, or model exchange.</p>
</html>"));
end CheckValve;
