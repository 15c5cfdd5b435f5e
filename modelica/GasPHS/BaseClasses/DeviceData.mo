within GasPHS.BaseClasses;
partial model DeviceData "The parameters of all that has neither inertia nor storage"
  extends Storage;
  parameter Real resistance(unit="Pa.s/m3", min=1e-4)=0.01
    "Loss when fully open, which shares out flow in loops" annotation (Dialog(tab="Advanced"));
  parameter SI.Position height_a=0 "Height of end a" annotation (Dialog(group="Geometry"));
  parameter SI.Position height_b=0 "Height of end b" annotation (Dialog(group="Geometry"));
  parameter SI.AbsolutePressure pa_start=0 "Pressure that phs freezes at a; 0 takes pa"
    annotation (Dialog(tab="Initialization"));
  parameter SI.AbsolutePressure pb_start=0 "Pressure that phs freezes at b; 0 takes pb"
    annotation (Dialog(tab="Initialization"));
protected
  parameter Boolean sloping=abs(height_b - height_a) > 0 "Its ends lie at two heights";
  annotation (Icon(graphics={
    Line(points={{-90,0},{90,0}}, color={0,114,178}, thickness=0.5),
    Text(extent={{-150,-65},{150,-105}}, textString="%name", textColor={0,0,255})}),
    Documentation(info="<html>
<p>An open device divides a difference of pressures by <code>resistance</code>. The default is that
of the FMUs, and so small that a solver's tolerance makes the flow noisy. Raise it until the device
loses about 0.02&nbsp;% of its pressure at full flow, as exported models do: to about 3 at
700&nbsp;mm, and 150 at 100&nbsp;mm.</p>
<p>Between two heights the <a href=\"modelica://GasPHS.BaseClasses.Column\">weight of the gas</a>
counts, so set <code>gas</code> and <code>variant</code> as in the pipes.</p>
</html>"));
end DeviceData;
