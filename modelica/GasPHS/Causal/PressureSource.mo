within GasPHS.Causal;
model PressureSource "A supply: its pressure out"
  extends BaseClasses.PressureSourceData;
  Interfaces.RealInput p_in(unit="Pa", start=50e5) "The connected value"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Interfaces.RealInput q1(unit="m3/s", start=0) "Standard volume flow in through port 1"
    annotation (Placement(transformation(extent={{-110,-20},{-100,-10}})));
  Interfaces.RealInput q2(unit="m3/s", start=0) "Standard volume flow in through port 2"
    annotation (Placement(transformation(extent={{-110,-30},{-100,-20}})));
  Interfaces.RealInput q3(unit="m3/s", start=0) "Standard volume flow in through port 3"
    annotation (Placement(transformation(extent={{-110,-40},{-100,-30}})));
  Interfaces.RealInput q4(unit="m3/s", start=0) "Standard volume flow in through port 4"
    annotation (Placement(transformation(extent={{-110,-50},{-100,-40}})));
  Interfaces.RealInput q5(unit="m3/s", start=0) "Standard volume flow in through port 5"
    annotation (Placement(transformation(extent={{-110,-60},{-100,-50}})));
  Interfaces.RealInput q6(unit="m3/s", start=0) "Standard volume flow in through port 6"
    annotation (Placement(transformation(extent={{-110,-70},{-100,-60}})));
  Interfaces.RealInput q7(unit="m3/s", start=0) "Standard volume flow in through port 7"
    annotation (Placement(transformation(extent={{-110,-80},{-100,-70}})));
  Interfaces.RealInput q8(unit="m3/s", start=0) "Standard volume flow in through port 8"
    annotation (Placement(transformation(extent={{-110,-90},{-100,-80}})));
  Interfaces.RealOutput p(unit="Pa") "Absolute pressure"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealOutput q(unit="m3/s") "Standard volume flow delivered to the network"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
equation
  p = if signal == Types.Signal.connected then p_in else given;
  q = -(q1 + q2 + q3 + q4 + q5 + q6 + q7 + q8);
  annotation (Documentation(info="<html>
<p>It gives its pressure as
<a href=\"modelica://GasPHS.Sources.PressureSource\">Sources.PressureSource</a> does. Connect the
flows of the pipes to <code>q1</code>, <code>q2</code>, ... to read the delivery at
<code>q</code>.</p>
</html>"));
end PressureSource;
