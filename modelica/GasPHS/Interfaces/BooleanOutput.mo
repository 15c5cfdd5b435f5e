within GasPHS.Interfaces;
connector BooleanOutput = output Boolean "Boolean output signal"
  annotation (
    Icon(graphics={Polygon(points={{-100,100},{100,0},{-100,-100},{-100,100}},
      lineColor={255,0,255}, fillColor={255,255,255}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Polygon(points={{-50,50},{50,0},{-50,-50},{-50,50}},
        lineColor={255,0,255}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-150,130},{150,60}}, textString="%name")}),
    Documentation(info="<html>
<p>It can be connected to a Boolean input of Modelica.Blocks.</p>
</html>"));
