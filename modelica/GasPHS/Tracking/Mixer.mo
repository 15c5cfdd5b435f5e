within GasPHS.Tracking;
partial model Mixer "A place where all gas that arrives mixes"
  extends Blended;
  parameter Integer port_count=0 "Number of ports" annotation (Dialog(connectorSizing=true));
  parameter Real blend_start[m]=zeros(m) "Initial blend" annotation (Dialog(tab="Initialization"));
  parameter SI.Time lag(min=1e-3)=1 "Time in which the blend follows what arrives"
    annotation (Dialog(tab="Advanced"));
  Port ports[port_count](each count=m) annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  output Types.Pressure p "Absolute pressure";
  output Real share[m] "Mole fraction of each tracked gas";
  output SI.EnergyDensity calorific_value "Gross, per standard volume";
  output SI.EnergyDensity wobbe "Gross Wobbe index";
protected
  constant SI.Density air=1.29305 "Standard density of air";
  constant SI.VolumeFlowRate trickle=1e-6 "Keeps the blend defined at standstill";
  Real blend[m](start=blend_start, each fixed=true) "Each tracked gas's part of a standard volume";
  Types.Flow inflow[port_count] "What arrives at each port";
  Types.Flow brought[port_count, m] "What each port brings of each gas beyond the blend";
  Types.Flow arriving[m] "The same for all ports";
equation
  for i in 1:port_count loop
    ports[i].p = p;
    inflow[i] = max(ports[i].q, 0);
    for j in 1:m loop
      ports[i].blend[j] = blend[j];
      brought[i, j] = inflow[i]*(inStream(ports[i].blend[j]) - blend[j]);
    end for;
  end for;
  for j in 1:m loop
    arriving[j] = sum(brought[:, j]);
  end for;
  share = blend .* gases.moles[2:m + 1]/(blend*gases.moles[2:m + 1] + (1 - sum(blend))*gases.moles[1]);
  calorific_value = gases.calorific_value[1] + blend*heats;
  wobbe = calorific_value*sqrt(air/(gases.density[1] + blend*densities));
  annotation (Documentation(info="<html>
<p>Add an equation for the pressure and one for the blend.</p>
</html>"));
end Mixer;
