within GasPHS.Thermal;
partial model Vessel "A place where all gas that arrives mixes by enthalpy"
  extends BaseClasses.NodeData;
  extends Heated;
  parameter Integer port_count=0 "Number of ports" annotation (Dialog(connectorSizing=true));
  parameter SI.Temperature T_start=gas.temperature "Initial temperature" annotation (Dialog(tab="Initialization"));
  parameter SI.Time lag(min=1e-3)=1 "Time in which the temperature follows the pressure"
    annotation (Dialog(tab="Advanced"));
  input SI.Temperature ground_temperature=gas.temperature "Temperature of the surroundings"
    annotation (Dialog(group="Heat"));
  input SI.CoefficientOfHeatTransfer heat_transfer=2 "Heat transfer per inner surface"
    annotation (Dialog(group="Heat"));
  input Types.Capacity attached=0 "Sum of the capacities of the Pipes that end here" annotation (Dialog);
  input SI.Volume attached_volume=0 "Sum of their end_volume" annotation (Dialog);
  input Real held[2]=zeros(2) "Sum of their held_a or held_b" annotation (Dialog);
  Port ports[port_count] annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  output Types.Pressure p(start=p_start) "Absolute pressure";
  output SI.Temperature T(start=T_start, fixed=true) "Temperature";
  output SI.Volume linepack=capacity*(level + offset) "Stored gas as standard volume";
protected
  constant SI.VolumeFlowRate trickle=1e-6 "Gives it the temperature of its pipes at standstill";
  constant SI.Volume least=1e-12 "Keeps means defined without any volume";
  parameter SI.Area surface=(144*atan(1)*volume^2)^(1/3) "That of a sphere";
  Types.Pressure level(start=p_start, stateSelect=StateSelect.prefer) "Linepack over capacity";
  Types.Pressure p_seen(start=p_start) "The pressure, lagging";
  State state(final heat_table=heat_table, final liquid=liquid,
    final p=p_seen, final T={T}) "Its gas";
  Real Z=Laws.compressibility(z0, z1, z2, gas, if frozen then p_start else p) "At gas.temperature";
  Types.Capacity capacity=attached + volume/(rho_n*c2_ideal*(if realGas then 1 else Z)) "Of all that it stores";
  Real swell=state.swell + (state.swell_slope + state.swell_rise*state.compression/state.capacity)*(p - p_seen)
    "Room that the gas in its own volume takes, over that at gas.temperature";
  Real stretch=(if realGas then Z else 1)*(held[1] + (volume + least)*swell)/(attached_volume + volume + least)
    "Pressure over level";
  Types.Flow fed "What enters from outside";
  SI.EnergyDensity h_fed "Its enthalpy";
  Types.Flow inflow[port_count] "What arrives at each port";
  Real brought[port_count] "What each port brings beyond its own enthalpy";
initial equation
  p_seen = p;
equation
  for i in 1:port_count loop
    ports[i].p = p;
    ports[i].h = state.h[1];
    inflow[i] = max(ports[i].q, 0);
    brought[i] = inflow[i]*(inStream(ports[i].h) - state.h[1]);
  end for;
  lag*der(p_seen) = p - p_seen;
  der(T) = (sum(brought) + fed*(h_fed - state.h[1]) + heat_transfer*surface*(ground_temperature - T)
    + volume*state.compression*der(p_seen)
    + trickle*state.cp[1]*(held[2] - attached_volume*T)/(attached_volume + least))
    /(volume*state.capacity + lag*(sum(inflow) + fed + trickle)*state.cp[1]);
  assert(liquid or abs(gas.temperature - heat_table.temperature) < 0.01,
    "The heat_table is for another gas.temperature. Take both from one export.");
  assert(state.beyond < 1e-6, "The temperature lies outside the range of the heat_table.", AssertionLevel.warning);
  annotation (Documentation(info="<html>
<pre>  (m + lag inflow) dh/dt - V dp/dt = &Sigma; inflow (its h - h) + heat_transfer A (ground - T)</pre>
<p>Add equations for the pressure, the level, <code>fed</code> and <code>h_fed</code>.</p>
</html>"));
end Vessel;
