within GasPHS.BaseClasses;
partial model PowerToGasData "The parameters, signals and icon of a power-to-gas plant"
  extends Fluid;
  parameter SI.Power rating(min=0)=20e6 "Electrical power at full load";
  parameter Real efficiency(unit="1", min=0, max=1)=0.7 "Gross gas power over electrical";
  parameter Types.Pressure p_curtail=70e5 "Pressure above which it is curtailed";
  parameter Types.Pressure p_max=75e5 "Pressure at which it stops";
  Interfaces.RealInput power_set(unit="W", start=0) "Set-point of the electrical power"
    annotation (Placement(transformation(extent={{-120,50},{-100,70}})));
  Interfaces.RealOutput power(unit="W") "Electrical power drawn"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Interfaces.RealOutput injection(unit="m3/s") "Standard volume flow of gas injected"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealOutput available(unit="W") "Most power that the pressure allows"
    annotation (Placement(transformation(extent={{100,-70},{120,-50}})));
  annotation (Icon(graphics={
    Rectangle(extent={{-100,100},{100,-100}}, lineColor={0,114,178},
      fillColor={200,225,240}, fillPattern=FillPattern.Solid),
    Text(extent={{-80,40},{80,-40}}, textString="P2G"),
    Text(extent={{-150,150},{150,110}}, textString="%name", textColor={0,0,255})}),
    Documentation(info="<html>
<p>The parameters that <a href=\"modelica://GasPHS.Components.PowerToGas\">Components.PowerToGas</a>
and <a href=\"modelica://GasPHS.Causal.PowerToGas\">Causal.PowerToGas</a> share.</p>
</html>"));
end PowerToGasData;
