within GasPHS.BaseClasses;
partial model Curtailing "How much of a load and of a feed a pressure allows"
  extends CurtailmentData;
  input Types.Flow demand=0 "Flow that is to leave the node"
    annotation (Dialog(group="Set-points"));
  input Types.Flow injection=0 "Flow that is to enter the node"
    annotation (Dialog(group="Set-points"));
  output Types.Flow unserved "Part of the load or the feed that is held back";
  output SI.Volume unserved_volume(start=0, fixed=true) "Standard volume that has been held back";
protected
  Types.Pressure at "Pressure of the node";
  Types.Flow load=max(demand, 0) + max(-injection, 0) "All that is to leave";
  Types.Flow feed=max(injection, 0) + max(-demand, 0) "All that is to enter";
  Types.Flow served_load=min(load, max(at - curtail_below, 0)/resistance) "What does leave";
  Types.Flow served_feed=min(feed, max(curtail_above - at, 0)/resistance) "What does enter";
equation
  assert(curtail_below < curtail_above, "curtail_below must lie below curtail_above");
  unserved = load - served_load + feed - served_feed;
  der(unserved_volume) = unserved;
  annotation (Documentation(info="<html>
<p>Add an equation for <code>at</code>.</p>
</html>"));
end Curtailing;
