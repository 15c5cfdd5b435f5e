within GasPHS.Tracking;
model Compressor "A compressor that holds a ratio, an outlet pressure or a flow"
  extends BaseClasses.CompressorData;
  extends Device;
  input Real ratio(unit="1", min=1)=1.0 "Set-point of pb/pa"
    annotation (Dialog(group="Set-points"));
  input SI.AbsolutePressure outlet_pressure=5e6 "Set-point of the pressure at b"
    annotation (Dialog(group="Set-points"));
  input Types.Flow flow_rate=0 "Set-point of the flow"
    annotation (Dialog(group="Set-points"));
  input Boolean bypass=false "Gas passes freely both ways"
    annotation (Dialog(group="Set-points"));
  input Boolean running=true "Stopped and not bypassed, it lets no gas pass"
    annotation (Dialog(group="Set-points"));
  input SI.Power max_power=1e12 "Limit of the shaft power"
    annotation (Dialog(group="Set-points"));
  input Types.Flow max_flow=1e9 "Greatest flow"
    annotation (Dialog(group="Set-points"));
  input SI.AbsolutePressure min_inlet_pressure=0 "Least pressure at a"
    annotation (Dialog(group="Set-points"));
  input SI.AbsolutePressure max_outlet_pressure=1e10 "Greatest pressure at b"
    annotation (Dialog(group="Set-points"));
  output SI.Power power "Shaft power";
protected
  Real blend[m]=port_b.blend "Of the gas that passes";
  Real swell(unit="1")=Laws.blendRatio(gases.terms, gases.swell, blend, min(port_a.p, gases.limit))
    "Room that the gas upstream takes, over that of the own gas";
  SI.IsentropicExponent kappa=1 + 1/(blend*gases.heat_capacity[2:m + 1] + (1 - sum(blend))*gases.heat_capacity[1])
    "Of the gas upstream";
  Components.Compressor device(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start, final density_ratio=density_ratio,
    final control=control,
    final ratio=ratio,
    final outlet_pressure=outlet_pressure,
    final flow_rate=flow_rate,
    final bypass=bypass,
    final running=running,
    final max_power=max_power,
    final max_ratio=max_ratio,
    final efficiency=efficiency,
    final resistance=resistance,
    final max_flow=max_flow,
    final min_inlet_pressure=min_inlet_pressure,
    final max_outlet_pressure=max_outlet_pressure,
    final swell=swell,
    final kappa=kappa) "Gives the flow";
equation
  power = device.power;
  connect(side_a.port, device.port_a);
  connect(device.port_b, side_b.port);
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Compressor\">Components.Compressor</a> has the equations, which get the gas upstream.</p>
</html>"));
end Compressor;
