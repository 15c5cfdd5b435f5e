within GasPHS.Causal;
model Curtailment "Takes back what a node's load or feed cannot have: pressure in, flow out"
  extends BaseClasses.CurtailmentData;
  extends BaseClasses.CausalTap;
  Interfaces.RealInput demand(unit="m3/s", start=0) "Flow that is to leave the node"
    annotation (Placement(transformation(origin={-16,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput injection(unit="m3/s", start=0) "Flow that is to enter the node"
    annotation (Placement(transformation(origin={16,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealOutput unserved(unit="m3/s") "Part of the load or the feed that is held back"
    annotation (Placement(transformation(extent={{100,-50},{120,-30}})));
protected
  Components.Curtailment curtailment(
    final curtail_below=curtail_below, final curtail_above=curtail_above,
    final resistance=resistance, final demand=demand, final injection=injection)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(end_a.port, curtailment.port)
    annotation (Line(points={{40,0},{10,0}}, color={0,114,178}));
  unserved = curtailment.unserved;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Curtailment\">Components.Curtailment</a> has the equations.</p>
<p>The flow has no inertia, so an FMU of it needs a master that iterates, or model exchange.</p>
</html>"));
end Curtailment;
