within GasPHS.Components;
model Storage "A volume of gas behind a well"
  extends BaseClasses.StorageData;
  input Types.Flow flow_rate=0 "Set-point of the flow into the network"
    annotation (Dialog(group="Set-points"));
  Interfaces.Port_b port annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  output Types.Pressure p=cavern.p "Pressure in the storage";
  output Types.Flow q=well.q "Flow into the network";
  output SI.Volume stored=cavern.linepack "Gas in it as standard volume";
protected
  Node cavern(
    final gas=gas, final variant=variant, final volume=volume, final p_start=p_start,
    final init=Types.Init.fixed_start)
    annotation (Placement(transformation(extent={{-50,-10},{-30,10}})));
  Well well(
    final gas=gas, final variant=variant,
    final min_pressure=min_pressure, final max_pressure=max_pressure,
    final curtail_below=curtail_below, final curtail_above=curtail_above,
    max_withdrawal(final x=max_withdrawal.x, final y=max_withdrawal.y),
    max_injection(final x=max_injection.x, final y=max_injection.y),
    final resistance=resistance, final flow_rate=flow_rate)
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
equation
  connect(cavern.port, well.port_a)
    annotation (Line(points={{-40,0},{-10,0}}, color={0,114,178}));
  connect(well.port_b, port)
    annotation (Line(points={{10,0},{100,0}}, color={0,114,178}));
  annotation (Documentation(info="<html>
<p>A <a href=\"modelica://GasPHS.Components.Node\">Components.Node</a> that starts at <code>p_start</code>, and a
<a href=\"modelica://GasPHS.Components.Well\">Components.Well</a>. A negative <code>flow_rate</code> injects. Its gas is no linepack.</p>
</html>"));
end Storage;
