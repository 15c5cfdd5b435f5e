within GasPHS.Causal;
model FlowSource "A feed or a load: its flow out"
  extends BaseClasses.FlowSourceData;
  Interfaces.RealInput q_in(unit="m3/s", start=0) "The connected value"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Interfaces.RealOutput q(unit="m3/s") "Standard volume flow delivered to the network"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  q = if signal == Types.Signal.connected then q_in else given;
  annotation (Documentation(info="<html>
<p>It gives its flow as <a href=\"modelica://GasPHS.Sources.FlowSource\">Sources.FlowSource</a>
does. Connect <code>q</code> to a node's <code>injection</code>.</p>
</html>"));
end FlowSource;
