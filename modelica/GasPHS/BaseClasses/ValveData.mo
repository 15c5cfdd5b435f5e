within GasPHS.BaseClasses;
partial model ValveData "The parameters and the icon of a valve"
  extends DeviceData;
  annotation (Icon(graphics={
    Polygon(points={{-60,40},{60,-40},{60,40},{-60,-40},{-60,40}},
      lineColor={0,114,178}, fillColor={200,225,240}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>What a valve, a check valve and a regulator share.</p>
</html>"));
end ValveData;
