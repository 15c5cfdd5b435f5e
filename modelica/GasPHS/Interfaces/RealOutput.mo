within GasPHS.Interfaces;
connector RealOutput = output Real "Real output signal"
  annotation (
    Icon(graphics={Polygon(points={{-100,100},{100,0},{-100,-100},{-100,100}},
      lineColor={0,0,127}, fillColor={255,255,255}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Polygon(points={{-50,50},{50,0},{-50,-50},{-50,50}},
        lineColor={0,0,127}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Text(extent={{-150,130},{150,60}}, textString="%name")}),
    Documentation(info="<html>
<p>It can be connected to a real input of Modelica.Blocks.</p>
</html>"));
