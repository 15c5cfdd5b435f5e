within GasPHS.BaseClasses;
partial model CompressorData "The parameters of a compressor"
  extends DeviceData;
  parameter Types.Control control=Types.Control.ratio "Which set-point applies"
    annotation (Evaluate=true);
  parameter Real max_ratio(unit="1", min=1)=5 "Limit of pb/pa";
  parameter SI.Efficiency efficiency(min=0.01, max=1)=0.8 "Isentropic efficiency";
  annotation (Icon(graphics={
    Ellipse(extent={{-60,60},{60,-60}}, lineColor={0,114,178}, fillColor={200,225,240},
      fillPattern=FillPattern.Solid),
    Line(points={{-36,48},{57,18}}),
    Line(points={{-36,-48},{57,-18}})}),
    Documentation(info="<html>
<p>The parameters that <a href=\"modelica://GasPHS.Components.Compressor\">Components.Compressor</a>
and <a href=\"modelica://GasPHS.Causal.Compressor\">Causal.Compressor</a> share.</p>
</html>"));
end CompressorData;
