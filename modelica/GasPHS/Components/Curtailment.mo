within GasPHS.Components;
model Curtailment "Takes back what a node's load or feed cannot have"
  extends BaseClasses.Curtailing;
  Interfaces.Port_a port annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  output Types.Flow q "Flow that leaves the node";
equation
  at = port.p;
  q = feed - served_feed - (load - served_load);
  port.q = q;
  annotation (Documentation(info="<html>
<pre>
  served load = (p - curtail_below) / resistance,    between 0 and the load
  served feed = (curtail_above - p) / resistance,    between 0 and the feed
</pre>
<p>Connect it to the node beside the flow sources, and bind <code>demand</code> and
<code>injection</code> to their flows, as in <code>demand=-town.q</code>. Raise
<code>resistance</code> as for a <a href=\"modelica://GasPHS.BaseClasses.DeviceData\">device</a>.</p>
</html>"));
end Curtailment;
