within GasPHS.BaseClasses;
partial model TwoPorts "The two ends of a pipe or a station"
  Interfaces.Port_a port_a "End a" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Port_b port_b "End b" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  annotation (Documentation(info="<html>
<p>A flow from a to b counts as positive.</p>
</html>"));
end TwoPorts;
