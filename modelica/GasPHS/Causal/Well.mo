within GasPHS.Causal;
model Well "Joins a storage at a to the network at b, and holds a flow: pressures in, flow out"
  extends BaseClasses.WellData;
  extends BaseClasses.CausalBranch;
  Interfaces.RealInput flow_rate(unit="m3/s", start=0) "Set-point of the flow into the network"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
protected
  Components.Well well(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start,
    final min_pressure=min_pressure, final max_pressure=max_pressure,
    final curtail_below=curtail_below, final curtail_above=curtail_above,
    max_withdrawal(final x=max_withdrawal.x, final y=max_withdrawal.y),
    max_injection(final x=max_injection.x, final y=max_injection.y),
    final resistance=resistance, final flow_rate=flow_rate)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, well.port_a)
    annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, well.port_b)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Well\">Components.Well</a> has the equations.</p>
<p>The flow has no inertia, so an FMU of it needs a master that iterates, or model exchange.</p>
</html>"));
end Well;
