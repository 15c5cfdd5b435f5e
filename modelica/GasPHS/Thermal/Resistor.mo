within GasPHS.Thermal;
model Resistor "A local loss by a drag factor or of a fixed size"
  extends BaseClasses.ResistorData;
  extends Device;
protected
  Components.Resistor device(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start, final density_ratio=density_ratio,
    final drag_factor=drag_factor,
    final diameter=diameter,
    final pressure_loss=pressure_loss,
    final resistance=resistance,
    final swell=inlet.swell) "Gives the flow";
equation
  connect(side_a.port, device.port_a);
  connect(device.port_b, side_b.port);
  gain = 0;
  port_a.h = passed_back;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Resistor\">Components.Resistor</a> gives the flow. The gas keeps its enthalpy.</p>
</html>"));
end Resistor;
