within GasPHS.Tracking;
model Node "A junction or a vessel that stores and mixes gas"
  extends BaseClasses.NodeData;
  extends Mixer(p(start=p_start));
  parameter Types.Init init=Types.Init.steady "How the pressure starts"
    annotation (Evaluate=true, Dialog(tab="Initialization"));
  input Types.Capacity attached=0 "Sum of the capacities of the Pipes that end here" annotation (Dialog);
  input SI.Volume attached_volume=0 "Sum of their end_volume" annotation (Dialog);
  input SI.Volume held[m]=zeros(m) "Sum of their held_a or held_b" annotation (Dialog);
  output SI.Volume linepack "Stored gas as standard volume";
protected
  parameter Types.Pressure level_start=p_start
    /(if realGas then Laws.compressibility(z0, z1, z2, gas, p_start) else 1)
    /Laws.blendRatio(gases.terms, gases.swell, blend_start, min(p_start, gases.limit)) "A guess";
  Types.Pressure level(start=level_start, stateSelect=StateSelect.prefer) "Linepack over capacity";
  Real stored[m]=(held + volume*blend)/(attached_volume + volume) "The blend of all that it stores";
  Types.Pressure at=if frozen then p_start else p "Pressure for Z";
  Real Z=Laws.compressibility(z0, z1, z2, gas, at) "Of the own gas";
  Types.Capacity own=volume/(rho_n*c2_ideal*(if realGas then 1 else Z)) "Capacity of its volume";
initial equation
  if init == Types.Init.steady then
    der(level) = 0;
  elseif init == Types.Init.fixed_start then
    p = p_start;
  end if;
equation
  p = level*(if realGas then Z else 1)*Laws.blendRatio(gases.terms, gases.swell, stored, min(at, gases.limit));
  (own + attached)*der(level) = sum(ports.q);
  for j in 1:m loop
    der(blend[j]) = arriving[j]/(own*level + lag*(sum(inflow) + trickle));
  end for;
  linepack = (own + attached)*level;
  assert(p > 0, "The pressure collapses: more is drawn than reaches the node.");
  annotation (Documentation(info="<html>
<p>It is <a href=\"modelica://GasPHS.Components.Node\">Components.Node</a> with the level divided by the room that its gas takes. The variant
<code>phs</code> freezes Z at <code>p_start</code>.</p>
</html>"));
end Node;
