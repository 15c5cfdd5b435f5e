within GasPHS.Causal;
model Valve "A valve that is open or shut: pressures in, flow out"
  extends BaseClasses.ValveData;
  extends BaseClasses.CausalBranch;
  Interfaces.BooleanInput open(start=true) "The valve is open"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
protected
  Components.Valve valve(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start,
    final resistance=resistance, final open=open)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, valve.port_a)
    annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, valve.port_b)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  annotation (
    Icon(graphics={Line(points={{0,0},{0,60},{-25,60},{25,60}})}),
    Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Valve\">Components.Valve</a> has the equations.
The flow has no inertia, so an FMU of it needs a master that iterates, or model exchange.</p>
</html>"));
end Valve;
