within GasPHS.Tracking;
partial model Device "Lets the blend pass through one of the Components at once"
  extends TwoPorts;
protected
  Interfaces.RealOutput pa(unit="Pa")=port_a.p "Pressure at end a";
  Interfaces.RealOutput pb(unit="Pa")=port_b.p "Pressure at end b";
  Sources.PressureSource side_a(final signal=Types.Signal.connected) "Imposes it on the device";
  Sources.PressureSource side_b(final signal=Types.Signal.connected) "Imposes it on the device";
equation
  connect(pa, side_a.p_in);
  connect(pb, side_b.p_in);
  q = side_a.q;
  port_a.q = q;
  port_b.q = -q;
  port_a.blend = inStream(port_b.blend);
  port_b.blend = inStream(port_a.blend);
  annotation (Documentation(info="<html>
<p>Connect the device between <code>side_a</code> and <code>side_b</code>.</p>
</html>"));
end Device;
