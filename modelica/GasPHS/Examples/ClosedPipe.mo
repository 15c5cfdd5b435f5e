within GasPHS.Examples;
model ClosedPipe "Gas sloshes in a pipe that is closed at both ends"
  extends Modelica.Icons.Example;
  Components.PiPipe pipe(
    length=1000, init=Types.Init.fixed_start, init_a=true, pa_start=50.1e5, pb_start=49.9e5)
    annotation (Placement(transformation(extent={{-20,-20},{20,20}})));
  Sensors.PressureSensor sensor annotation (Placement(transformation(extent={{40,20},{60,40}})));
equation
  connect(pipe.port_b, sensor.port) annotation (Line(points={{20,0},{50,0},{50,20}}, color={0,114,178}));
  annotation (
    experiment(StopTime=60, Interval=0.05, Tolerance=1e-8),
    Documentation(info="<html>
<p>Plot <code>sensor.p</code> and <code>pipe.H</code>. One segment swings at the angular frequency
2c/L. Friction takes energy away, so H never rises, while the linepack stays as it is.</p>
</html>"));
end ClosedPipe;
