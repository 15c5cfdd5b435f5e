within GasPHS.Thermal;
model Regulator "A regulator that lets gas down to its outlet pressure"
  extends BaseClasses.ValveData;
  extends Device;
  input SI.AbsolutePressure outlet_pressure=5e6 "Set-point of the pressure at b"
    annotation (Dialog(group="Set-points"));
  input Boolean bypass=false "Gas passes freely both ways"
    annotation (Dialog(group="Set-points"));
  input Types.Flow max_flow=1e9 "Greatest flow"
    annotation (Dialog(group="Set-points"));
  input SI.AbsolutePressure min_inlet_pressure=0 "Least pressure at a"
    annotation (Dialog(group="Set-points"));
  input SI.Temperature preheat_to=0 "Least temperature at the outlet; 0 has no preheater"
    annotation (Dialog(group="Heat"));
  output SI.HeatFlowRate heat=max(q, 0)*gain "Heat that the preheater gives";
protected
  State outlet(final heat_table=heat_table, final liquid=liquid,
    final p=pb, final T={if preheat_to > 0 then preheat_to else gas.temperature}) "The gas at that temperature";
  Components.Regulator device(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start, final density_ratio=density_ratio,
    final outlet_pressure=outlet_pressure,
    final bypass=bypass,
    final resistance=resistance,
    final max_flow=max_flow,
    final min_inlet_pressure=min_inlet_pressure) "Gives the flow";
equation
  connect(side_a.port, device.port_a);
  connect(device.port_b, side_b.port);
  gain = if preheat_to > 0 and not bypass then max(outlet.h[1] - passed, 0) else 0;
  port_a.h = passed_back;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Regulator\">Components.Regulator</a> gives the flow. The gas keeps its enthalpy, unless a preheater holds its temperature.</p>
</html>"));
end Regulator;
