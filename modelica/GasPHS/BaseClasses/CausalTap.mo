within GasPHS.BaseClasses;
partial model CausalTap "A pressure in and a flow out, around what has one port"
  Interfaces.RealInput pa(unit="Pa", start=50e5) "Absolute pressure at the node"
    annotation (Placement(transformation(extent={{-120,30},{-100,50}})));
  Interfaces.RealOutput q(unit="m3/s") "Standard volume flow that leaves the node"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealOutput qa(unit="m3/s") "Standard volume flow into the node"
    annotation (Placement(transformation(extent={{100,30},{120,50}})));
protected
  Sources.PressureSource end_a(final signal=Types.Signal.connected) "Imposes the pressure"
    annotation (Placement(transformation(extent={{60,-10},{40,10}})));
equation
  connect(pa, end_a.p_in) annotation (Line(points={{-110,40},{80,40},{80,0},{60,0}}, color={0,0,127}));
  q = end_a.q;
  qa = -q;
  annotation (Documentation(info="<html>
<p>Extend it, and connect a leak or a curtailment to the port of <code>end_a</code>.</p>
</html>"));
end CausalTap;
