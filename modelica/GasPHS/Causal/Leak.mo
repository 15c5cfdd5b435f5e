within GasPHS.Causal;
model Leak "A hole to the open air: pressure in, flow out"
  extends BaseClasses.LeakData;
  extends BaseClasses.CausalTap;
  Interfaces.BooleanInput open(start=true) "The hole is open"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
protected
  Components.Leak leak(
    final gas=gas, final diameter=diameter, final discharge_coefficient=discharge_coefficient,
    final ambient_pressure=ambient_pressure, final open=open)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, leak.port)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Leak\">Components.Leak</a> has the equations.</p>
</html>"));
end Leak;
