within GasPHS.Thermal;
model Pipe "A pipe whose heat moves through cells; the Nodes store the gas of its ends"
  extends BaseClasses.PipeData;
  extends TwoPorts;
  parameter Integer segments(min=1)=1 "Number of segments" annotation (Dialog(group="Geometry"));
  parameter Integer cells(min=2)=16 "Cells in a segment" annotation (Dialog(group="Geometry"));
  parameter SI.Thickness wall_thickness=max(diameter/60, 3e-3) "Thickness of the steel wall"
    annotation (Dialog(group="Heat"));
  input SI.Temperature ground_temperature=gas.temperature "Temperature of the surroundings"
    annotation (Dialog(group="Heat"));
  input SI.CoefficientOfHeatTransfer heat_transfer=2 "Heat transfer per inner surface"
    annotation (Dialog(group="Heat"));
  parameter Types.Init init=Types.Init.steady "How the pressures and flows start"
    annotation (Evaluate=true, Dialog(tab="Initialization"));
  parameter Types.Pressure pa_start=50e5 "Initial pressure at a" annotation (Dialog(tab="Initialization"));
  parameter Types.Pressure pb_start=50e5 "Initial pressure at b" annotation (Dialog(tab="Initialization"));
  parameter SI.Temperature T_start[segments*cells]=fill(gas.temperature, segments*cells)
    "Initial temperatures from a to b" annotation (Dialog(tab="Initialization"));
  parameter SI.Time lag(min=1e-3)=1 "Time in which the temperature follows the pressure"
    annotation (Dialog(tab="Advanced"));
  final parameter SI.Volume end_volume=area*length/(2*segments) "Volume of half a segment";

  Types.Pressure p[n + 1](start=p_start) "Pressures from a to b";
  Types.Flow qs[n](each start=q_start) "Flow in each segment";
  SI.Temperature T[count](start=T_start, each fixed=true) "Temperatures from a to b";
  output Types.Capacity capacity_a=half[1] "Capacity of the half segment at end a";
  output Types.Capacity capacity_b=half[n] "Capacity of the half segment at end b";
  output Real held_a[2]={end_volume*swell_a[1], end_volume*T[1]} "Its volume times its swell, and times T";
  output Real held_b[2]={end_volume*swell_b[n], end_volume*T[count]} "Its volume times its swell, and times T";
  output SI.Volume linepack "Stored gas as standard volume, without that of the ends";
protected
  constant Real steel(unit="J/(m3.K)")=3.67e6 "Heat capacity of the wall's metal";
  parameter Real wall(unit="J/(m3.K)")=4*steel*wall_thickness/diameter "That of the wall, for the volume inside";
  parameter Integer n=segments "Number of segments";
  parameter Integer count=n*cells "Number of cells";
  parameter SI.EnergyDensity climb=rho_n*g*(height_b - height_a) "Enthalpy that the way from a to b takes";
  parameter Types.Pressure p_start[n + 1]={sqrt(pa_start^2*(n - i)/n + pb_start^2*i/n) for i in 0:n}
    "Steady profile of a level pipe";
  Types.Pressure level[n - 1](start=p_start[2:n]) "Linepack over capacity between the segments";
  Types.Pressure seen[n + 1](start=p_start) "The pressures, lagging";
  State state[n](each final heat_table=heat_table, each final liquid=liquid, each final count=cells,
    final p={(seen[i] + seen[i + 1])/2 for i in 1:n},
    final T={{T[(i - 1)*cells + k] for k in 1:cells} for i in 1:n}) "The gas in each segment";
  SI.Volume stores[n] "Linepack after each segment";
  Types.Pressure pM[n] "Mean pressure of each segment";
  Types.Pressure at[n] "Pressure for its Z";
  SI.SpecificEnergy c2[n] "Square of the speed of sound at gas.temperature";
  Real swell[n] "Room that its gas takes, over that at gas.temperature";
  Real stiffening[n](each unit="1/Pa") "Rise of that while no heat leaves";
  Real swell_a[n] "The swell at its end a";
  Real swell_b[n] "The swell at its end b";
  Types.Capacity half[n] "Capacity of half a segment";
  SI.EnergyDensity row[count + 2] "Enthalpy with the energy of the height, between those that would enter";
  SI.EnergyDensity ahead[count + 1] "The same at each face while gas flows from a to b";
  SI.EnergyDensity back[count + 1] "The same from b to a";
initial equation
  seen = p;
  for i in 1:n loop
    if init == Types.Init.steady then
      der(qs[i]) = 0;
    elseif init == Types.Init.fixed_start then
      qs[i] = q_start;
    end if;
  end for;
  for i in 1:n - 1 loop
    if init == Types.Init.steady then
      der(level[i]) = 0;
    elseif init == Types.Init.fixed_start then
      p[i + 1] = p_start[i + 1];
    end if;
  end for;
equation
  port_a.p = p[1];
  port_b.p = p[n + 1];
  port_a.q = qs[1];
  port_b.q = -qs[n];
  q = (qs[div(n + 1, 2)] + qs[div(n, 2) + 1])/2;
  lag*der(seen) = p - seen;

  for i in 1:n loop
    pM[i] = Laws.meanPressure(p[i], p[i + 1], offset);
    at[i] = if frozen then Laws.meanPressure(p_start[i], p_start[i + 1], offset) else pM[i];
    c2[i] = c2_ideal*Laws.compressibility(z0, z1, z2, gas, at[i]);
    half[i] = end_volume/(rho_n*(if realGas then c2_ideal else c2[i]));
    swell[i] = state[i].swell + state[i].swell_slope*(at[i] - state[i].p);
    stiffening[i] = state[i].swell_slope + state[i].swell_rise*state[i].compression/(state[i].capacity + wall);
    swell_a[i] = state[i].swell + state[i].swell_slope*(seen[i] - state[i].p) + stiffening[i]*(p[i] - seen[i]);
    swell_b[i] = state[i].swell + state[i].swell_slope*(seen[i + 1] - state[i].p)
      + stiffening[i]*(p[i + 1] - seen[i + 1]);
    rho_n*length/n/area*der(qs[i]) = p[i] - p[i + 1]
      - Laws.resistance(qs[i], (pM[i] + offset)/(c2[i]*swell[i]), rho_n, Laws.viscosity(gas, at[i])*state[i].viscosity,
          length/n, diameter, roughness, efficiency, friction, friction_factor)*qs[i]
      - g*(height_b - height_a)/n*(at[i] + offset)/(c2[i]*swell[i]);
    for k in 1:cells loop
      row[(i - 1)*cells + k + 1] = state[i].h[k] + climb*((i - 1)*cells + k - 0.5)/count;
      der(T[(i - 1)*cells + k]) = (cells/(2*end_volume)
        *(max(qs[i], 0)*(ahead[(i - 1)*cells + k] - ahead[(i - 1)*cells + k + 1])
          + min(qs[i], 0)*(back[(i - 1)*cells + k] - back[(i - 1)*cells + k + 1]))
        + 4*heat_transfer/diameter*(ground_temperature - T[(i - 1)*cells + k])
        + state[i].compression*(der(seen[i]) + der(seen[i + 1]))/2)/(state[i].packing*state[i].cp[k] + wall);
    end for;
  end for;
  for i in 1:n - 1 loop
    (half[i] + half[i + 1])*der(level[i]) = qs[i] - qs[i + 1];
    stores[i] = (half[i] + half[i + 1])*(level[i] + offset);
    p[i + 1] + offset = (level[i] + offset)*(swell_b[i] + swell_a[i + 1])/2
      *(if realGas then Laws.compressibility(z0, z1, z2, gas, p[i + 1]) else 1);
  end for;
  stores[n] = 0;
  linepack = sum(stores);

  port_a.h = row[2];
  port_b.h = row[count + 1] - climb;
  row[1] = inStream(port_a.h);
  row[count + 2] = inStream(port_b.h) + climb;
  ahead[1] = row[1];
  back[1] = row[2];
  ahead[count + 1] = row[count + 1];
  back[count + 1] = row[count + 2];
  for c in 2:count loop
    ahead[c] = row[c] + Laws.superbee(row[c] - row[c - 1], row[c + 1] - row[c])/2;
    back[c] = row[c + 1] + Laws.superbee(row[c + 1] - row[c + 2], row[c] - row[c + 1])/2;
  end for;
  annotation (Documentation(info="<html>
<pre>  d(m h - p V + wall T)/dt = q (h behind - h ahead) + heat_transfer A (ground - T)</pre>
<p>This holds in each cell, with the enthalpy of the real gas and the energy of its height. Each
segment has the laws of <a href=\"modelica://GasPHS.Components.PiPipe\">Components.PiPipe</a> at its mean temperature.
Put a Node or a Supply at each end, and give it the pipe's capacity, <code>end_volume</code> and
<code>held_a</code> or <code>held_b</code>.</p>
<p>The heat of compression comes from a pressure that lags. The swell makes up for that at once,
or else the lag would feed pressure waves.</p>
</html>"));
end Pipe;
