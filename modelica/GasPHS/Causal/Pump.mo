within GasPHS.Causal;
model Pump "A pump whose head falls with its flow along a curve: pressures in, flow out"
  extends BaseClasses.PumpData;
  extends BaseClasses.CausalBranch;
  Interfaces.BooleanInput bypass(start=false) "The liquid passes freely both ways"
    annotation (Placement(transformation(origin={-30,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.BooleanInput running(start=true) "Stopped and not bypassed, it lets nothing pass"
    annotation (Placement(transformation(origin={30,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealOutput power(unit="W") "Shaft power"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
protected
  Components.Pump pump(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start,
    curve(final x=curve.x, final y=curve.y), final efficiency=efficiency,
    final resistance=resistance, final bypass=bypass, final running=running)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, pump.port_a)
    annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, pump.port_b)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  power = pump.power;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Pump\">Components.Pump</a> has the equations.
The flow has no inertia, so an FMU of it needs a master that iterates, or model exchange.</p>
</html>"));
end Pump;
