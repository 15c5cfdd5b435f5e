within GasPHS.Components;
model Regulator "A regulator that lets gas down to its outlet pressure"
  extends BaseClasses.ValveData;
  extends BaseClasses.Column;
  input SI.AbsolutePressure outlet_pressure=50e5 "Set-point of the pressure at b"
    annotation (Dialog(group="Set-points", enable=not use_outlet_pressure_in));
  input Boolean bypass=false "Gas passes freely both ways"
    annotation (Dialog(group="Set-points", enable=not use_bypass_in));

  parameter Boolean use_outlet_pressure_in=false "Take outlet_pressure from a connector"
    annotation (Evaluate=true, Dialog(tab="Connectors"));
  parameter Boolean use_bypass_in=false "Take bypass from a connector"
    annotation (Evaluate=true, Dialog(tab="Connectors"));
  Interfaces.RealInput outlet_pressure_in(unit="Pa") if use_outlet_pressure_in "Replaces outlet_pressure"
    annotation (Placement(transformation(origin={-16,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.BooleanInput bypass_in if use_bypass_in "Replaces bypass"
    annotation (Placement(transformation(origin={16,110}, extent={{-10,-10},{10,10}}, rotation=270)));
protected
  Interfaces.RealInput outlet_pressure_now(unit="Pa") "The value in force";
  Interfaces.BooleanInput bypass_now "The value in force";
equation
  connect(outlet_pressure_in, outlet_pressure_now);
  if not use_outlet_pressure_in then
    outlet_pressure_now = outlet_pressure;
  end if;
  connect(bypass_in, bypass_now);
  if not use_bypass_in then
    bypass_now = bypass;
  end if;

  q = (if bypass_now then drop else max(min(inlet, outlet_pressure_now) - port_b.p, 0))/resistance;
  annotation (
    Icon(graphics={Line(points={{0,0},{0,70},{75,70},{75,0}}, pattern=LinePattern.Dash)}),
    Documentation(info="<html>
<pre>  q = max(min(pa, outlet_pressure) - pb, 0) / resistance</pre>
<p>It opens fully when the inlet is too low, and closes against backflow.</p>
<p>Between two heights, pa is less the <a href=\"modelica://GasPHS.BaseClasses.Column\">weight of the gas</a>.</p>
</html>"));
end Regulator;
