within GasPHS.Thermal;
model Supply "A supply that holds a pressure, and feeds gas of a given temperature"
  extends Vessel(volume=0, p_start=p_set);
  extends BaseClasses.PressureSourceData;
  input SI.PressureDifference added=0 "Added to the fixed value or the table's" annotation (Dialog);
  input SI.Temperature temperature=gas.temperature "Temperature of what enters here"
    annotation (Dialog(group="Heat"));
  output Types.Flow q "Flow delivered to the network";
protected
  State feed(final heat_table=heat_table, final liquid=liquid,
    final p=p_seen, final T={temperature}) "The gas that enters";
initial equation
  der(level) = 0;
equation
  assert(signal <> Types.Signal.connected, "Bind added to an expression instead.");
  p = given + added;
  lag*der(level) = (p + offset)/stretch - offset - level;
  q = capacity*der(level) - sum(ports.q);
  fed = max(q, 0);
  h_fed = feed.h[1];
  annotation (Documentation(info="<html>
<p>Gas that arrives here mixes with what it feeds. What it stores follows its pressure with a lag.</p>
</html>"));
end Supply;
