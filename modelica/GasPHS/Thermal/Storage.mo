within GasPHS.Thermal;
model Storage "A volume of gas behind a well, which warms and cools"
  extends BaseClasses.StorageData;
  extends Heated;
  parameter SI.Temperature T_start=gas.temperature "Initial temperature" annotation (Dialog(tab="Initialization"));
  input Types.Flow flow_rate=0 "Set-point of the flow into the network"
    annotation (Dialog(group="Set-points"));
  input SI.Temperature temperature=T_start "Temperature of gas that is put in"
    annotation (Dialog(group="Heat"));
  input SI.Temperature ground_temperature=T_start "Temperature of the surroundings"
    annotation (Dialog(group="Heat"));
  input SI.CoefficientOfHeatTransfer heat_transfer=2 "Heat transfer per inner surface"
    annotation (Dialog(group="Heat"));
  input SI.Temperature preheat_to=0 "Least temperature at the outlet; 0 has no preheater"
    annotation (Dialog(group="Heat"));
  Port port annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  output Types.Pressure p=cavern.p "Pressure in the storage";
  output SI.Temperature T=cavern.T "Temperature in the storage";
  output Types.Flow q=well.q "Flow into the network";
  output SI.Volume stored=cavern.linepack "Gas in it as standard volume";
  output SI.HeatFlowRate heat=well.heat "Heat that the preheater gives";
protected
  Node cavern(
    final gas=gas, final variant=variant, final heat_table=heat_table, final volume=volume,
    final p_start=p_start, final T_start=T_start, final init=Types.Init.fixed_start, final port_count=1,
    final ground_temperature=ground_temperature, final heat_transfer=heat_transfer) "Holds the gas";
  Well well(
    final gas=gas, final variant=variant, final heat_table=heat_table,
    final min_pressure=min_pressure, final max_pressure=max_pressure,
    final curtail_below=curtail_below, final curtail_above=curtail_above,
    max_withdrawal(final x=max_withdrawal.x, final y=max_withdrawal.y),
    max_injection(final x=max_injection.x, final y=max_injection.y),
    final resistance=resistance, final flow_rate=flow_rate,
    final temperature=temperature, final preheat_to=preheat_to) "Gives the flow";
equation
  connect(cavern.ports[1], well.port_a);
  connect(well.port_b, port);
  annotation (Documentation(info="<html>
<p>It is <a href=\"modelica://GasPHS.Components.Storage\">Components.Storage</a> with a temperature of its own.</p>
</html>"));
end Storage;
