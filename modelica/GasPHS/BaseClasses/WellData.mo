within GasPHS.BaseClasses;
partial model WellData "The parameters and the icon of a well"
  extends DeviceData;
  extends WellLimits;
  annotation (Icon(graphics={
    Polygon(points={{-45,-45},{-12,65},{12,65},{45,-45},{-45,-45}},
      lineColor={0,114,178}, fillColor={200,225,240},
      fillPattern=FillPattern.Solid),
    Line(points={{-33,-5},{22,30},{-22,30},{33,-5},{-33,-5}})}),
    Documentation(info="<html>
<p>What <a href=\"modelica://GasPHS.Components.Well\">Components.Well</a> and
<a href=\"modelica://GasPHS.Causal.Well\">Causal.Well</a> share.</p>
</html>"));
end WellData;
