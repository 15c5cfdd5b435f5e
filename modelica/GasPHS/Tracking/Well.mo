within GasPHS.Tracking;
model Well "Joins a storage at a to the network at b, and holds a flow"
  extends BaseClasses.WellData;
  extends Device;
  input Types.Flow flow_rate=0 "Set-point of the flow into the network"
    annotation (Dialog(group="Set-points"));
protected
  Components.Well device(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start, final density_ratio=density_ratio,
    final min_pressure=min_pressure, final max_pressure=max_pressure,
    final curtail_below=curtail_below, final curtail_above=curtail_above,
    max_withdrawal(final x=max_withdrawal.x, final y=max_withdrawal.y),
    max_injection(final x=max_injection.x, final y=max_injection.y),
    final resistance=resistance, final flow_rate=flow_rate) "Gives the flow";
equation
  connect(side_a.port, device.port_a);
  connect(device.port_b, side_b.port);
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Well\">Components.Well</a> has the equations.</p>
</html>"));
end Well;
