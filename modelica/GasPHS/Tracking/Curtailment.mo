within GasPHS.Tracking;
model Curtailment "Says which shares of a node's load and feed are served"
  extends BaseClasses.Curtailing;
  input Types.Pressure p=50e5 "Pressure of the node" annotation (Dialog(group="Set-points"));
  output Real load_share(unit="1")=served_load/max(load, 1e-12) "Share of the load that is served";
  output Real feed_share(unit="1")=served_feed/max(feed, 1e-12) "Share of the feed that is served";
equation
  at = p;
  annotation (Documentation(info="<html>
<p>It has the laws of <a href=\"modelica://GasPHS.Components.Curtailment\">Components.Curtailment</a>, but no port, since a feed that is held
back must not mix. Bind <code>demand</code> and <code>injection</code> to the <code>wanted</code> of the
node's FlowSources, and their <code>load_share</code> and <code>feed_share</code> to its own.</p>
</html>"));
end Curtailment;
