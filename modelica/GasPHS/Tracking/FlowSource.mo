within GasPHS.Tracking;
model FlowSource "A feed of a blend or, with negative values, a load"
  extends BaseClasses.FlowSourceData;
  extends Feed;
  parameter Types.Basis basis=Types.Basis.volume "What the flow keeps when its gas changes"
    annotation (Evaluate=true);
  input Types.Flow added=0 "Added to the fixed value or the table's" annotation (Dialog);
  input Real load_share(unit="1")=1 "Share of a load that is served" annotation (Dialog(tab="Advanced"));
  input Real feed_share(unit="1")=1 "Share of a feed that is served" annotation (Dialog(tab="Advanced"));
  Port port(count=m) annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  output Types.Flow q "Flow delivered to the network, as a volume of the gas at hand";
  output Types.Flow wanted "The same before any curtailment";
protected
  Types.Flow value=given + added "The flow as a volume of the own gas";
  Real blend[m]=if noEvent(value > 0) then fed else inStream(port.blend) "Of the gas at hand";
equation
  assert(signal <> Types.Signal.connected, "Bind added to an expression instead.");
  wanted = value/(if basis == Types.Basis.mass then 1 + blend*densities/gases.density[1]
    elseif basis == Types.Basis.power then max(1 + blend*heats/gases.calorific_value[1], 1e-3) else 1);
  q = max(wanted, 0)*feed_share + min(wanted, 0)*load_share;
  port.q = -q;
  port.blend = fed;
  annotation (Documentation(info="<html>
<p>With the basis <code>power</code>, bind <code>added</code> to the <code>injection</code> of a
<a href=\"modelica://GasPHS.Causal.PowerToGas\">Causal.PowerToGas</a> to feed hydrogen, or to minus the <code>fuel</code> of a
<a href=\"modelica://GasPHS.Causal.GasPlant\">Causal.GasPlant</a> to burn the blend.</p>
</html>"));
end FlowSource;
