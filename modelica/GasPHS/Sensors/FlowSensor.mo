within GasPHS.Sensors;
model FlowSensor "Measures the standard volume flow from a to b"
  extends Modelica.Icons.RoundSensor;
  extends BaseClasses.TwoPorts;
  Interfaces.RealOutput q(unit="m3/s") "Standard volume flow"
    annotation (Placement(transformation(origin={0,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
equation
  port_a.p = port_b.p;
  port_a.q + port_b.q = 0;
  q = port_a.q;
  annotation (Icon(graphics={
    Line(points={{-100,0},{-70,0}}, color={0,114,178}),
    Line(points={{70,0},{100,0}}, color={0,114,178}),
    Line(points={{0,-70},{0,-100}}, color={0,0,127}),
    Text(extent={{-30,-15},{30,-60}}, textString="q"),
    Text(extent={{-150,120},{150,80}}, textString="%name", textColor={0,0,255})}),
    Documentation(info="<html>
<p>Put it in line. It has no loss and stores nothing.</p>
</html>"));
end FlowSensor;
