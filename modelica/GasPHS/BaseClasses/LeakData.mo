within GasPHS.BaseClasses;
partial model LeakData "The parameters and the icon of a leak"
  extends Fluid;
  parameter SI.Diameter diameter(min=1e-5)=0.05 "Diameter of the hole";
  parameter Real discharge_coefficient(unit="1", min=0.01, max=1)=1 "Flow over that of a nozzle";
  parameter SI.AbsolutePressure ambient_pressure=101325 "Pressure outside";
  annotation (Icon(graphics={
    Polygon(points={{90,15},{10,15},{-20,50},{-20,-50},{10,-15},{90,-15},{90,15}},
      lineColor={0,114,178}, fillColor={200,225,240},
      fillPattern=FillPattern.Solid),
    Line(points={{-35,0},{-90,0}}),
    Line(points={{-35,25},{-80,60}}),
    Line(points={{-35,-25},{-80,-60}}),
    Text(extent={{-150,130},{150,90}}, textString="%name", textColor={0,0,255})}),
    Documentation(info="<html>
<p>What <a href=\"modelica://GasPHS.Components.Leak\">Components.Leak</a> and
<a href=\"modelica://GasPHS.Causal.Leak\">Causal.Leak</a> share.</p>
</html>"));
end LeakData;
