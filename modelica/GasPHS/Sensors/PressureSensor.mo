within GasPHS.Sensors;
model PressureSensor "Measures the absolute pressure"
  extends Modelica.Icons.RoundSensor;
  Interfaces.Port_a port annotation (Placement(transformation(extent={{-10,-110},{10,-90}})));
  Interfaces.RealOutput p(unit="Pa", displayUnit="bar") "Absolute pressure"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  port.q = 0;
  p = port.p;
  annotation (Icon(graphics={
    Line(points={{0,-70},{0,-100}}, color={0,114,178}),
    Line(points={{70,0},{100,0}}, color={0,0,127}),
    Text(extent={{-30,-15},{30,-60}}, textString="p"),
    Text(extent={{-150,120},{150,80}}, textString="%name", textColor={0,0,255})}),
    Documentation(info="<html>
<p>Connect it to any port. It draws no gas.</p>
</html>"));
end PressureSensor;
