within GasPHS.Thermal;
model ShortPipe "A connection with no length"
  extends Device;
protected
  Components.ShortPipe device(
    final gas=gas, final variant=variant, final height_a=height_a, final height_b=height_b,
    final pa_start=pa_start, final pb_start=pb_start, final density_ratio=density_ratio,
    final resistance=resistance) "Gives the flow";
equation
  connect(side_a.port, device.port_a);
  connect(device.port_b, side_b.port);
  gain = 0;
  port_a.h = passed_back;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.ShortPipe\">Components.ShortPipe</a> gives the flow. The gas keeps its enthalpy.</p>
</html>"));
end ShortPipe;
