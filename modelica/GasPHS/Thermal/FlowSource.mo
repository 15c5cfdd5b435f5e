within GasPHS.Thermal;
model FlowSource "A feed of a given temperature or, with negative values, a load"
  extends BaseClasses.FlowSourceData;
  extends Heated;
  input Types.Flow added=0 "Added to the fixed value or the table's" annotation (Dialog);
  input SI.Temperature temperature=heat_table.temperature "Temperature of what enters here"
    annotation (Dialog(group="Heat"));
  input Real load_share(unit="1")=1 "Share of a load that is served" annotation (Dialog(tab="Advanced"));
  input Real feed_share(unit="1")=1 "Share of a feed that is served" annotation (Dialog(tab="Advanced"));
  Port port annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  output Types.Flow q "Flow delivered to the network";
  output Types.Flow wanted=given + added "The same before any curtailment";
protected
  State feed(final heat_table=heat_table, final p=port.p, final T={temperature}) "The gas that enters";
equation
  assert(signal <> Types.Signal.connected, "Bind added to an expression instead.");
  q = max(wanted, 0)*feed_share + min(wanted, 0)*load_share;
  port.q = -q;
  port.h = feed.h[1];
  annotation (Documentation(info="<html>
<p>To curtail it, take its shares from a <a href=\"modelica://GasPHS.Tracking.Curtailment\">Tracking.Curtailment</a>, which has no port.</p>
</html>"));
end FlowSource;
