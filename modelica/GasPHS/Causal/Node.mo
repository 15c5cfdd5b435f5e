within GasPHS.Causal;
model Node "A junction: flows in, pressure out"
  extends BaseClasses.NodeData;
  Interfaces.RealInput injection(unit="m3/s", start=0) "Standard volume flow in from outside; a load is negative"
    annotation (Placement(transformation(extent={{-110,-5},{-100,5}})));
  Interfaces.RealInput q1(unit="m3/s", start=0) "Standard volume flow in through port 1"
    annotation (Placement(transformation(extent={{-110,80},{-100,90}})));
  Interfaces.RealInput q2(unit="m3/s", start=0) "Standard volume flow in through port 2"
    annotation (Placement(transformation(extent={{-110,70},{-100,80}})));
  Interfaces.RealInput q3(unit="m3/s", start=0) "Standard volume flow in through port 3"
    annotation (Placement(transformation(extent={{-110,60},{-100,70}})));
  Interfaces.RealInput q4(unit="m3/s", start=0) "Standard volume flow in through port 4"
    annotation (Placement(transformation(extent={{-110,50},{-100,60}})));
  Interfaces.RealInput q5(unit="m3/s", start=0) "Standard volume flow in through port 5"
    annotation (Placement(transformation(extent={{-110,40},{-100,50}})));
  Interfaces.RealInput q6(unit="m3/s", start=0) "Standard volume flow in through port 6"
    annotation (Placement(transformation(extent={{-110,30},{-100,40}})));
  Interfaces.RealInput q7(unit="m3/s", start=0) "Standard volume flow in through port 7"
    annotation (Placement(transformation(extent={{-110,20},{-100,30}})));
  Interfaces.RealInput q8(unit="m3/s", start=0) "Standard volume flow in through port 8"
    annotation (Placement(transformation(extent={{-110,10},{-100,20}})));
  Interfaces.RealInput c1(unit="m3/Pa", start=0) "Capacity at port 1"
    annotation (Placement(transformation(extent={{-110,-20},{-100,-10}})));
  Interfaces.RealInput c2(unit="m3/Pa", start=0) "Capacity at port 2"
    annotation (Placement(transformation(extent={{-110,-30},{-100,-20}})));
  Interfaces.RealInput c3(unit="m3/Pa", start=0) "Capacity at port 3"
    annotation (Placement(transformation(extent={{-110,-40},{-100,-30}})));
  Interfaces.RealInput c4(unit="m3/Pa", start=0) "Capacity at port 4"
    annotation (Placement(transformation(extent={{-110,-50},{-100,-40}})));
  Interfaces.RealInput c5(unit="m3/Pa", start=0) "Capacity at port 5"
    annotation (Placement(transformation(extent={{-110,-60},{-100,-50}})));
  Interfaces.RealInput c6(unit="m3/Pa", start=0) "Capacity at port 6"
    annotation (Placement(transformation(extent={{-110,-70},{-100,-60}})));
  Interfaces.RealInput c7(unit="m3/Pa", start=0) "Capacity at port 7"
    annotation (Placement(transformation(extent={{-110,-80},{-100,-70}})));
  Interfaces.RealInput c8(unit="m3/Pa", start=0) "Capacity at port 8"
    annotation (Placement(transformation(extent={{-110,-90},{-100,-80}})));
  Interfaces.RealOutput p(unit="Pa") "Absolute pressure"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealOutput linepack(unit="m3") "Stored gas as standard volume"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
protected
  Components.Node node(
    final gas=gas, final variant=variant, final volume=volume, final p_start=p_start,
    final init=Types.Init.fixed_start, final attached=c1 + c2 + c3 + c4 + c5 + c6 + c7 + c8)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  Sources.FlowSource feed(final signal=Types.Signal.connected) "Imposes the sum of the flows"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Interfaces.RealOutput inflow(unit="m3/s") "Sum of the flows";
equation
  connect(feed.port, node.port) annotation (Line(points={{-40,0},{0,0}}, color={0,114,178}));
  connect(inflow, feed.q_in);
  inflow = injection + q1 + q2 + q3 + q4 + q5 + q6 + q7 + q8;
  p = node.p;
  linepack = node.linepack;
  annotation (Documentation(info="<html>
<p>Each pipe end has its own pair of inputs, so a master needs neither sums nor sign changes.
Spare inputs stay at zero in an FMU; in a Modelica model, set them to zero.</p>
</html>"));
end Node;
