within GasPHS.Components;
model PowerToGas "A power-to-gas plant that is curtailed on high pressure"
  extends BaseClasses.PowerToGasData;
  Interfaces.Port_a port(q(quantity=gasFlow))
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
equation
  assert(gas.calorific_value > 0, "gas.calorific_value must be positive");
  assert(p_max > p_curtail, "p_max must be above p_curtail");

  available = rating*Laws.share(port.p, p_max, p_curtail);
  power = max(0, min(power_set, available));
  injection = efficiency*power/(rho_n*gas.calorific_value);
  port.q = -injection;
  annotation (Documentation(info="<html>
<p>It injects the energy equivalent of the network's gas. <a href=\"modelica://GasPHS.Tracking.FlowSource\">Tracking.FlowSource</a> feeds
another.</p>
</html>"));
end PowerToGas;
