within GasPHS.Thermal;
model Leak "A hole through which gas escapes and cools"
  extends BaseClasses.LeakData;
  extends Heated;
  input Boolean open=true "The hole is open"
    annotation (Dialog(group="Set-points"));
  Port port annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  output Types.Flow q=leak.q "Flow that escapes";
  output SI.Volume lost=leak.lost "Standard volume that has escaped";
  output SI.Temperature T(start=gas.temperature) "Temperature after throttling to the air";
protected
  SI.Temperature T_inlet(start=gas.temperature) "Temperature before the hole";
  State inlet(final heat_table=heat_table, final liquid=liquid,
    final p=port.p, final T={T_inlet}) "The gas before the hole";
  State outlet(final heat_table=heat_table, final liquid=liquid,
    final p=min(ambient_pressure, port.p), final T={T}) "The gas behind it";
  Interfaces.RealOutput pa(unit="Pa")=port.p "Pressure at the port";
  Sources.PressureSource end_a(final signal=Types.Signal.connected) "Imposes the pressure";
  Components.Leak leak(
    final gas=gas, final diameter=diameter, final discharge_coefficient=discharge_coefficient,
    final ambient_pressure=ambient_pressure, final open=open, final swell=inlet.swell) "Gives the flow";
equation
  connect(pa, end_a.p_in);
  connect(end_a.port, leak.port);
  inlet.h[1] = inStream(port.h);
  outlet.h[1] = inStream(port.h);
  port.q = q;
  port.h = 0;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Leak\">Components.Leak</a> gives the flow.</p>
</html>"));
end Leak;
