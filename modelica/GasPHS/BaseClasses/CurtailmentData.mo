within GasPHS.BaseClasses;
partial model CurtailmentData "The parameters and the icon of a curtailment"
  parameter SI.AbsolutePressure curtail_below=0 "Least pressure that serves the load";
  parameter SI.AbsolutePressure curtail_above=1e10 "Greatest pressure that takes the feed";
  parameter Real resistance(unit="Pa.s/m3", min=1e-4)=0.01
    "Pressure beyond the limit for each unit of flow" annotation (Dialog(tab="Advanced"));
  annotation (Icon(graphics={
    Rectangle(extent={{-80,80},{80,-80}}, lineColor={0,114,178}, fillColor={200,225,240},
      fillPattern=FillPattern.Solid),
    Line(points={{-65,-40},{-35,-40},{-25,40},{25,40},{35,-40},{65,-40}}, thickness=0.5),
    Text(extent={{-150,130},{150,90}}, textString="%name", textColor={0,0,255})}),
    Documentation(info="<html>
<p>What <a href=\"modelica://GasPHS.Components.Curtailment\">Components.Curtailment</a> and
<a href=\"modelica://GasPHS.Causal.Curtailment\">Causal.Curtailment</a> share.</p>
</html>"));
end CurtailmentData;
