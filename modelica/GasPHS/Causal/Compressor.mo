within GasPHS.Causal;
model Compressor "A compressor that holds a ratio, an outlet pressure or a flow: pressures in, flow out"
  extends BaseClasses.CompressorData;
  extends BaseClasses.CausalBranch;
  Interfaces.RealInput ratio(unit="1", start=1) "Set-point of pb/pa"
    annotation (Placement(transformation(origin={-80,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput outlet_pressure(unit="Pa", start=50e5) "Set-point of the pressure at b"
    annotation (Placement(transformation(origin={-48,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput flow_rate(unit="m3/s", start=0) "Set-point of the flow"
    annotation (Placement(transformation(origin={-16,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.BooleanInput bypass(start=false) "Gas passes freely both ways"
    annotation (Placement(transformation(origin={16,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.BooleanInput running(start=true) "Stopped and not bypassed, it lets no gas pass"
    annotation (Placement(transformation(origin={48,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput max_power(unit="W", start=1e12) "Limit of the shaft power"
    annotation (Placement(transformation(origin={80,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  input Types.Flow max_flow=1e9 "Greatest flow"
    annotation (Dialog(group="Set-points"));
  input SI.AbsolutePressure min_inlet_pressure=0 "Least pressure at a"
    annotation (Dialog(group="Set-points"));
  input SI.AbsolutePressure max_outlet_pressure=1e10 "Greatest pressure at b"
    annotation (Dialog(group="Set-points"));
  Interfaces.RealOutput power(unit="W") "Shaft power"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
protected
  Components.Compressor compressor(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start,
    final control=control, final max_ratio=max_ratio,
    final efficiency=efficiency, final resistance=resistance,
    final max_flow=max_flow,
    final min_inlet_pressure=min_inlet_pressure,
    final max_outlet_pressure=max_outlet_pressure,
    final ratio=ratio,
    final outlet_pressure=outlet_pressure, final flow_rate=flow_rate, final bypass=bypass,
    final running=running, final max_power=max_power)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, compressor.port_a)
    annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, compressor.port_b)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  power = compressor.power;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Compressor\">Components.Compressor</a> has the equations.
The flow has no inertia, so an FMU of it needs a master that iterates, or model exchange.</p>
<p>The limits are inputs with defaults and no connectors, so bind one to an expression to use it.</p>
</html>"));
end Compressor;
