within GasPHS.Thermal;
model Valve "A valve that is open or shut"
  extends BaseClasses.ValveData;
  extends Device;
  input Boolean open=true "The valve is open"
    annotation (Dialog(group="Set-points"));
protected
  Components.Valve device(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start, final density_ratio=density_ratio,
    final open=open,
    final resistance=resistance) "Gives the flow";
equation
  connect(side_a.port, device.port_a);
  connect(device.port_b, side_b.port);
  gain = 0;
  port_a.h = passed_back;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.Valve\">Components.Valve</a> gives the flow. The gas keeps its enthalpy.</p>
</html>"));
end Valve;
