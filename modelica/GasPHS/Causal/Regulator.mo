within GasPHS.Causal;
model Regulator "A regulator that lets gas down to its outlet pressure: pressures in, flow out"
  extends BaseClasses.ValveData;
  extends BaseClasses.CausalBranch;
  Interfaces.RealInput outlet_pressure(unit="Pa", start=50e5) "Set-point of the pressure at b"
    annotation (Placement(transformation(origin={-16,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.BooleanInput bypass(start=false) "Gas passes freely both ways"
    annotation (Placement(transformation(origin={16,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  input Types.Flow max_flow=1e9 "Greatest flow"
    annotation (Dialog(group="Set-points"));
  input SI.AbsolutePressure min_inlet_pressure=0 "Least pressure at a"
    annotation (Dialog(group="Set-points"));
protected
  Components.Regulator regulator(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start,
    final resistance=resistance,
    final max_flow=max_flow,
    final min_inlet_pressure=min_inlet_pressure,
    final outlet_pressure=outlet_pressure, final bypass=bypass)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, regulator.port_a)
    annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, regulator.port_b)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  annotation (
    Icon(graphics={Line(points={{0,0},{0,70},{75,70},{75,0}}, pattern=LinePattern.Dash)}),
    Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Regulator\">Components.Regulator</a> has the equations.
The flow has no inertia, so an FMU of it needs a master that iterates, or model exchange.</p>
<p>The limits are inputs with defaults and no connectors, so bind one to an expression to use it.</p>
</html>"));
end Regulator;
