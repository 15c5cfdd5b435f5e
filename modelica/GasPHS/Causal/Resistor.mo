within GasPHS.Causal;
model Resistor "A local loss by a drag factor or of a fixed size: pressures in, flow out"
  extends BaseClasses.ResistorData;
  extends BaseClasses.CausalBranch;
protected
  Components.Resistor resistor(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start,
    final drag_factor=drag_factor, final diameter=diameter,
    final pressure_loss=pressure_loss, final resistance=resistance)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, resistor.port_a)
    annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(end_b.port, resistor.port_b)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Resistor\">Components.Resistor</a> has the equations.
The flow has no inertia, so an FMU of it needs a master that iterates, or model exchange.</p>
</html>"));
end Resistor;
