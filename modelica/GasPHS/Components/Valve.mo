within GasPHS.Components;
model Valve "A valve that is open or shut"
  extends BaseClasses.ValveData;
  extends BaseClasses.Column;
  input Boolean open=true "The valve is open"
    annotation (Dialog(group="Set-points", enable=not use_open_in));

  parameter Boolean use_open_in=false "Take open from a connector"
    annotation (Evaluate=true, Dialog(tab="Connectors"));
  Interfaces.BooleanInput open_in if use_open_in "Replaces open"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
protected
  Interfaces.BooleanInput open_now "The value in force";
equation
  connect(open_in, open_now);
  if not use_open_in then
    open_now = open;
  end if;

  q = if open_now then drop/resistance else 0;
  annotation (
    Icon(graphics={Line(points={{0,0},{0,60},{-25,60},{25,60}})}),
    Documentation(info="<html>
<pre>  q = (pa - pb) / resistance   while open, and 0 while shut</pre>
<p>Between two heights, pa is less the <a href=\"modelica://GasPHS.BaseClasses.Column\">weight of the gas</a>.</p>
</html>"));
end Valve;
