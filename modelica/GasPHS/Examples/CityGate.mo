within GasPHS.Examples;
model CityGate "Hot gas cools in a pipe, and a gate lets it down to 16 bar; then its preheater fails"
  extends Modelica.Icons.Example;
  Thermal.Supply supply(p_set=70e5, temperature=313.15, T_start=313.15, attached=pipe.capacity_a,
    attached_volume=pipe.end_volume, held=pipe.held_a, port_count=1)
    annotation (Placement(transformation(extent={{-95,-10},{-75,10}})));
  Thermal.Pipe pipe(length=20e3, diameter=0.3, ground_temperature=281.15, cells=8,
    pa_start=70e5, pb_start=68e5, q_start=15)
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Thermal.Node inlet(volume=0, p_start=68e5, attached=pipe.capacity_b, attached_volume=pipe.end_volume,
    held=pipe.held_b, port_count=2)
    annotation (Placement(transformation(extent={{-25,-10},{-5,10}})));
  Thermal.Regulator gate(outlet_pressure=16e5, resistance=20, preheat_to=if time < 18000 then 278.15 else 0)
    annotation (Placement(transformation(extent={{10,-10},{30,10}})));
  Thermal.Node town(volume=100, p_start=16e5, heat_transfer=0, init=Types.Init.fixed_start, port_count=2)
    annotation (Placement(transformation(extent={{45,-10},{65,10}})));
  Thermal.FlowSource load(q_set=-15)
    annotation (Placement(transformation(extent={{95,-10},{75,10}})));
equation
  connect(supply.ports[1], pipe.port_a) annotation (Line(points={{-85,0},{-60,0}}, color={213,94,0}));
  connect(pipe.port_b, inlet.ports[1]) annotation (Line(points={{-40,0},{-15,0}}, color={213,94,0}));
  connect(inlet.ports[2], gate.port_a) annotation (Line(points={{-15,0},{10,0}}, color={213,94,0}));
  connect(gate.port_b, town.ports[1]) annotation (Line(points={{30,0},{55,0}}, color={213,94,0}));
  connect(load.port, town.ports[2]) annotation (Line(points={{75,0},{55,0}}, color={213,94,0}));
  annotation (experiment(StopTime=21600, Interval=60, Tolerance=1e-7),
    Documentation(info="<html>
<p>For 5&nbsp;h <code>gate.heat</code> keeps <code>town.T</code> at 5&nbsp;&deg;C. Without it the gas is far below freezing.</p>
</html>"));
end CityGate;
