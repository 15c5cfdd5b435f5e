within GasPHS.Tracking;
model Leak "A hole through which the blend escapes"
  extends BaseClasses.LeakData;
  extends Blended;
  input Boolean open=true "The hole is open"
    annotation (Dialog(group="Set-points"));
  Port port(count=m) annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  output Types.Flow q "Flow that escapes";
  output SI.Volume lost "Standard volume that has escaped";
protected
  Real blend[m]=inStream(port.blend) "Of the gas that escapes";
  Real swell(unit="1")=Laws.blendRatio(gases.terms, gases.swell, blend, min(port.p, gases.limit))
    "Room that it takes, over that of the own gas";
  Real heaviness(unit="1")=1 + blend*densities/gases.density[1] "Its standard density over the own gas's";
  SI.IsentropicExponent kappa=1 + 1/(blend*gases.heat_capacity[2:m + 1] + (1 - sum(blend))*gases.heat_capacity[1])
    "Its isentropic exponent";
  Interfaces.RealOutput pa(unit="Pa")=port.p "Pressure at the port";
  Sources.PressureSource end_a(final signal=Types.Signal.connected) "Imposes the pressure"
    annotation (Placement(transformation(extent={{60,-10},{40,10}})));
  Components.Leak leak(
    final gas=gas, final diameter=diameter, final discharge_coefficient=discharge_coefficient,
    final ambient_pressure=ambient_pressure, final open=open,
    final swell=swell, final heaviness=heaviness, final kappa=kappa)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(pa, end_a.p_in);
  connect(end_a.port, leak.port);
  q = leak.q;
  lost = leak.lost;
  port.q = q;
  port.blend = zeros(m);
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Leak\">Components.Leak</a> has the equations.</p>
</html>"));
end Leak;
