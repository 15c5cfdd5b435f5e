within GasPHS.Tracking;
model Supply "A supply that holds a pressure, and feeds a blend"
  extends BaseClasses.PressureSourceData;
  extends Mixer;
  extends Feed;
  input SI.PressureDifference added=0 "Added to the fixed value or the table's" annotation (Dialog);
  output Types.Flow q "Flow delivered to the network";
equation
  assert(signal <> Types.Signal.connected, "Bind added to an expression instead.");
  p = given + added;
  q = -sum(ports.q);
  for j in 1:m loop
    der(blend[j]) = (arriving[j] + max(q, 0)*(fed[j] - blend[j]))/(lag*(sum(inflow) + max(q, 0) + trickle));
  end for;
  annotation (Documentation(info="<html>
<p>Gas that arrives here mixes with what it feeds.</p>
</html>"));
end Supply;
