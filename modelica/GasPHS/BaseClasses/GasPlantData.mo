within GasPHS.BaseClasses;
partial model GasPlantData "The parameters, signals and icon of a gas-fired plant"
  extends Fluid;
  parameter SI.Power rating(min=1)=100e6 "Electrical power at full load";
  parameter Real min_load(unit="1", min=0)=0.25 "Share of the rating at heat_rate_min"
    annotation (Dialog(group="Heat rate"));
  parameter Real heat_rate_min(unit="1", min=1)=2.5 "Heat rate at min_load and below"
    annotation (Dialog(group="Heat rate"));
  parameter Real heat_rate_half(unit="1", min=1)=2.2 "Heat rate at half load"
    annotation (Dialog(group="Heat rate"));
  parameter Real heat_rate_full(unit="1", min=1)=2.0 "Heat rate at full load"
    annotation (Dialog(group="Heat rate"));
  parameter Real ramp_rate(unit="W/s", min=1e-6)=1e5 "Fastest change of the load";
  parameter SI.Time response_time(min=1e-3)=1 "Lag within the ramp limit";
  parameter Types.Pressure p_derate=35e5 "Pressure below which it derates"
    annotation (Dialog(group="Low pressure"));
  parameter Types.Pressure p_trip=25e5 "Pressure at which it trips"
    annotation (Dialog(group="Low pressure"));
  parameter Types.Pressure p_restart=30e5 "Pressure at which it restarts"
    annotation (Dialog(group="Low pressure"));
  parameter SI.Power load_start=-1 "Initial load; negative starts from the inputs"
    annotation (Dialog(tab="Initialization"));
  parameter Boolean tripped_start=false "It starts tripped" annotation (Dialog(tab="Initialization"));
  Interfaces.RealInput power_set(unit="W", start=0) "Set-point of the electrical power"
    annotation (Placement(transformation(extent={{-120,50},{-100,70}})));
  Interfaces.RealOutput power(unit="W") "Electrical power delivered"
    annotation (Placement(transformation(extent={{100,70},{120,90}})));
  Interfaces.RealOutput fuel(unit="m3/s") "Standard volume flow of gas burnt"
    annotation (Placement(transformation(extent={{100,30},{120,50}})));
  Interfaces.RealOutput fuel_power(unit="W") "Gross calorific power of the fuel"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealOutput available(unit="W") "Most power that the pressure allows"
    annotation (Placement(transformation(extent={{100,-50},{120,-30}})));
  Interfaces.BooleanOutput tripped "Off for lack of pressure"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
  annotation (Icon(graphics={
    Rectangle(extent={{-100,100},{100,-100}}, lineColor={0,114,178},
      fillColor={200,225,240}, fillPattern=FillPattern.Solid),
    Text(extent={{-80,40},{80,-40}}, textString="G"),
    Text(extent={{-150,150},{150,110}}, textString="%name", textColor={0,0,255})}),
    Documentation(info="<html>
<p>The parameters that <a href=\"modelica://GasPHS.Components.GasPlant\">Components.GasPlant</a> and
<a href=\"modelica://GasPHS.Causal.GasPlant\">Causal.GasPlant</a> share.</p>
</html>"));
end GasPlantData;
