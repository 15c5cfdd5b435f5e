within GasPHS.Thermal;
model CheckValve "A valve that lets gas pass from a to b only"
  extends BaseClasses.ValveData;
  extends Device;
protected
  Components.CheckValve device(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start, final density_ratio=density_ratio,
    final resistance=resistance) "Gives the flow";
equation
  connect(side_a.port, device.port_a);
  connect(device.port_b, side_b.port);
  gain = 0;
  port_a.h = passed_back;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.CheckValve\">Components.CheckValve</a> gives the flow. The gas keeps its enthalpy.</p>
</html>"));
end CheckValve;
