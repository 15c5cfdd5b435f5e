within GasPHS.Thermal;
model Node "A junction or a vessel that stores gas and mixes it by enthalpy"
  extends Vessel;
  parameter Types.Init init=Types.Init.steady "How the pressure starts"
    annotation (Evaluate=true, Dialog(tab="Initialization"));
initial equation
  if init == Types.Init.steady then
    der(level) = 0;
  elseif init == Types.Init.fixed_start then
    p = p_start;
  end if;
equation
  p + offset = (level + offset)*stretch;
  capacity*der(level) = sum(ports.q);
  fed = 0;
  h_fed = 0;
  assert(p > 0, "The pressure collapses: more is drawn than reaches the node.");
  annotation (Documentation(info="<html>
<p>It is <a href=\"modelica://GasPHS.Components.Node\">Components.Node</a> with the level divided by the room that its gas takes.
<a href=\"modelica://GasPHS.Thermal.Vessel\">Thermal.Vessel</a> has its temperature.</p>
</html>"));
end Node;
