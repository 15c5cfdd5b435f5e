within GasPHS.Components;
model Well "Joins a storage at a to the network at b, and holds a flow"
  extends BaseClasses.WellData;
  extends BaseClasses.Column;
  input Types.Flow flow_rate=0 "Set-point of the flow into the network"
    annotation (Dialog(group="Set-points", enable=not use_flow_rate_in));
  parameter Boolean use_flow_rate_in=false "Take flow_rate from a connector"
    annotation (Evaluate=true, Dialog(tab="Connectors"));
  Interfaces.RealInput flow_rate_in(unit="m3/s") if use_flow_rate_in "Replaces flow_rate"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
protected
  Interfaces.RealInput flow_rate_now(unit="m3/s") "The value in force";
  parameter Boolean free=max_withdrawal.y[1] >= 1e9 "It has no compressor to withdraw with";
  Types.Flow outward[max_withdrawal.points]={
    (max_withdrawal.y[i] - max_withdrawal.y[max(i - 1, 1)])
    *Laws.share(port_a.p, if i > 1 then max_withdrawal.x[max(i - 1, 1)] else -1, max_withdrawal.x[i])
    for i in 1:max_withdrawal.points} "What each stretch of max_withdrawal adds to its first point";
  Types.Flow inward[max_injection.points]={
    (max_injection.y[i] - max_injection.y[max(i - 1, 1)])
    *Laws.share(port_a.p, if i > 1 then max_injection.x[max(i - 1, 1)] else -1, max_injection.x[i])
    for i in 1:max_injection.points} "What each stretch of max_injection adds to its first point";
  SI.PressureDifference stock "How far the pressures are from those that end withdrawal";
  SI.PressureDifference room "The same for injection";
  Types.Flow most_out "Greatest flow out of the storage";
  Types.Flow most_in "Greatest flow into the storage";
initial equation
  for i in 2:max_withdrawal.points loop
    assert(max_withdrawal.x[i] > max_withdrawal.x[i - 1], "max_withdrawal.x must rise from point to point");
  end for;
  for i in 2:max_injection.points loop
    assert(max_injection.x[i] > max_injection.x[i - 1], "max_injection.x must rise from point to point");
  end for;
equation
  connect(flow_rate_in, flow_rate_now);
  if not use_flow_rate_in then
    flow_rate_now = flow_rate;
  end if;

  stock = min(min(port_a.p - min_pressure, curtail_above - port_b.p), if free then drop else 1e10);
  room = min(max_pressure - port_a.p, port_b.p - curtail_below);
  most_out = min(max_withdrawal.y[1] + sum(outward), max(stock, 0)/resistance);
  most_in = min(max_injection.y[1] + sum(inward), max(room, 0)/resistance);
  q = max(-most_in, min(flow_rate_now, most_out));
  annotation (Documentation(info="<html>
<pre>  q = flow_rate,    -max_injection(pa) &le; q &le; max_withdrawal(pa)</pre>
<p>Withdrawal ends at <code>min_pressure</code> and injection at <code>max_pressure</code>, and neither
takes the network beyond <code>curtail_below</code> and <code>curtail_above</code>. Without a curve for
withdrawal it has no compressor for that, so gas leaves only while pa is above pb.</p>
</html>"));
end Well;
