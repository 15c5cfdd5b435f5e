within GasPHS.BaseClasses;
partial model PumpData "The parameters and the icon of a pump"
  extends DeviceData;
  parameter Types.HeadCurve curve "Head against flow";
  parameter SI.Efficiency efficiency(min=0.01, max=1)=0.75 "Hydraulic over shaft power";
  annotation (Icon(graphics={
    Ellipse(extent={{-60,60},{60,-60}}, lineColor={0,114,178}, fillColor={200,225,240},
      fillPattern=FillPattern.Solid),
    Line(points={{0,60},{60,0},{0,-60}})}),
    Documentation(info="<html>
<p>What <a href=\"modelica://GasPHS.Components.Pump\">Components.Pump</a> and
<a href=\"modelica://GasPHS.Causal.Pump\">Causal.Pump</a> share.</p>
</html>"));
end PumpData;
