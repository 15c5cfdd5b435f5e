within GasPHS.Thermal;
partial model TwoPorts "The two ends of a pipe or a station"
  extends Heated;
  Port port_a "End a" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Port port_b "End b" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  output Types.Flow q "Flow from a to b";
  annotation (Documentation(info="<html>
<p>A flow from a to b counts as positive.</p>
</html>"));
end TwoPorts;
