within GasPHS.Tracking;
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
protected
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
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Regulator\">Components.Regulator</a> has the equations.</p>
</html>"));
end Regulator;
