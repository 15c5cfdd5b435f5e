within GasPHS.Thermal;
model Well "Joins a storage at a to the network at b, and holds a flow"
  extends BaseClasses.WellData;
  extends Device;
  input Types.Flow flow_rate=0 "Set-point of the flow into the network"
    annotation (Dialog(group="Set-points"));
  input SI.Temperature preheat_to=0 "Least temperature at the outlet; 0 has no preheater"
    annotation (Dialog(group="Heat"));
  input SI.Temperature temperature=gas.temperature "Temperature of gas that is put into the storage"
    annotation (Dialog(group="Heat"));
  output SI.HeatFlowRate heat=max(q, 0)*gain "Heat that the preheater gives";
protected
  State outlet(final heat_table=heat_table, final liquid=liquid,
    final p=pb, final T={if preheat_to > 0 then preheat_to else gas.temperature}) "The gas at that temperature";
  State stored(final heat_table=heat_table, final liquid=liquid,
    final p=pa, final T={temperature}) "The gas that is put in";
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
  gain = if preheat_to > 0 then max(outlet.h[1] - passed, 0) else 0;
  port_a.h = stored.h[1];
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Well\">Components.Well</a> gives the flow. Gas that is withdrawn keeps its enthalpy, unless a preheater holds its temperature.</p>
</html>"));
end Well;
