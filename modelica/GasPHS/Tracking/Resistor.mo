within GasPHS.Tracking;
model Resistor "A local loss by a drag factor or of a fixed size"
  extends BaseClasses.ResistorData;
  extends Device;
protected
  Real blend[m]=if noEvent(pb > pa) then port_a.blend else port_b.blend "Of the gas that passes";
  Real swell(unit="1")=Laws.blendRatio(gases.terms, gases.swell, blend, min(max(port_a.p, port_b.p), gases.limit))
    "Room that the gas upstream takes, over that of the own gas";
  SI.IsentropicExponent kappa=1 + 1/(blend*gases.heat_capacity[2:m + 1] + (1 - sum(blend))*gases.heat_capacity[1])
    "Of the gas upstream";
  Components.Resistor device(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start, final density_ratio=density_ratio,
    final drag_factor=drag_factor,
    final diameter=diameter,
    final pressure_loss=pressure_loss,
    final resistance=resistance,
    final swell=swell,
    final kappa=kappa,
    final weight=1 + blend*densities/gases.density[1]) "Gives the flow";
equation
  connect(side_a.port, device.port_a);
  connect(device.port_b, side_b.port);
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Resistor\">Components.Resistor</a> has the equations, which get the gas upstream.</p>
</html>"));
end Resistor;
