within GasPHS.BaseClasses;
partial model StorageData "The parameters and the icon of a storage"
  extends Storage;
  extends WellLimits;
  parameter SI.Volume volume(min=1e-9)=1e5 "Geometric volume";
  parameter Types.Pressure p_start=100e5 "Initial pressure" annotation (Dialog(tab="Initialization"));
  parameter Real resistance(unit="Pa.s/m3", min=1e-4)=0.01 "Loss of the well when fully open"
    annotation (Dialog(tab="Advanced"));
  annotation (Icon(graphics={
    Line(points={{40,0},{90,0}}, color={0,114,178}, thickness=0.5),
    Ellipse(extent={{-60,85},{40,-85}}, lineColor={0,114,178}, fillColor={200,225,240},
      fillPattern=FillPattern.Solid),
    Text(extent={{-150,130},{150,90}}, textString="%name", textColor={0,0,255})}),
    Documentation(info="<html>
<p>What <a href=\"modelica://GasPHS.Components.Storage\">Components.Storage</a> and
<a href=\"modelica://GasPHS.Tracking.Storage\">Tracking.Storage</a> share.</p>
</html>"));
end StorageData;
