within GasPHS.BaseClasses;
partial model ResistorData "The parameters of a resistor"
  extends DeviceData;
  parameter Real drag_factor(unit="1", min=0)=0 "Loss over the dynamic pressure";
  parameter SI.Diameter diameter(min=1e-3)=0.6 "Diameter to which the drag factor refers";
  parameter SI.PressureDifference pressure_loss(min=0)=0 "Fixed loss";
  annotation (Icon(graphics={
    Rectangle(extent={{-60,30},{60,-30}}, lineColor={0,114,178}, fillColor={200,225,240},
      fillPattern=FillPattern.Solid),
    Line(points={{-60,0},{-45,20},{-15,-20},{15,20},{45,-20},{60,0}})}),
    Documentation(info="<html>
<p>The parameters that <a href=\"modelica://GasPHS.Components.Resistor\">Components.Resistor</a> and
<a href=\"modelica://GasPHS.Causal.Resistor\">Causal.Resistor</a> share.</p>
</html>"));
end ResistorData;
