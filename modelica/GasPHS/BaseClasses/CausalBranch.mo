within GasPHS.BaseClasses;
partial model CausalBranch "Pressures in and flows out, around what is placed between two sources"
  Interfaces.RealInput pa(unit="Pa", start=50e5) "Absolute pressure at end a"
    annotation (Placement(transformation(extent={{-120,30},{-100,50}})));
  Interfaces.RealInput pb(unit="Pa", start=49e5) "Absolute pressure at end b"
    annotation (Placement(transformation(extent={{-120,-50},{-100,-30}})));
  Interfaces.RealOutput q(unit="m3/s") "Standard volume flow from a to b"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealOutput qa(unit="m3/s") "Standard volume flow into the node at end a"
    annotation (Placement(transformation(extent={{100,30},{120,50}})));
  Interfaces.RealOutput qb(unit="m3/s") "Standard volume flow into the node at end b"
    annotation (Placement(transformation(extent={{100,-50},{120,-30}})));
protected
  Sources.PressureSource end_a(final signal=Types.Signal.connected) "Imposes the input pa"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Sources.PressureSource end_b(final signal=Types.Signal.connected) "Imposes the input pb"
    annotation (Placement(transformation(extent={{60,-10},{40,10}})));
equation
  connect(pa, end_a.p_in) annotation (Line(points={{-110,40},{-80,40},{-80,0},{-60,0}}, color={0,0,127}));
  connect(pb, end_b.p_in) annotation (Line(points={{-110,-40},{80,-40},{80,0},{60,0}}, color={0,0,127}));
  q = end_a.q;
  qa = -q;
  qb = q;
  annotation (Documentation(info="<html>
<p>Extend it, and connect a branch between the ports of <code>end_a</code> and
<code>end_b</code>.</p>
</html>"));
end CausalBranch;
