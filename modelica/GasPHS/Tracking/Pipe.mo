within GasPHS.Tracking;
model Pipe "A pipe whose gas moves through cells; the Nodes store that of its ends"
  extends BaseClasses.PipeData;
  extends TwoPorts;
  parameter Integer segments(min=1)=1 "Number of segments" annotation (Dialog(group="Geometry"));
  parameter Integer half_cells(min=1)=32 "Cells in half a segment" annotation (Dialog(group="Geometry"));
  parameter Types.Init init=Types.Init.steady "How the pressures and flows start"
    annotation (Evaluate=true, Dialog(tab="Initialization"));
  parameter Types.Pressure pa_start=50e5 "Initial pressure at a" annotation (Dialog(tab="Initialization"));
  parameter Types.Pressure pb_start=50e5 "Initial pressure at b" annotation (Dialog(tab="Initialization"));
  parameter Real blend_start[m]=zeros(m) "Initial blend" annotation (Dialog(tab="Initialization"));
  final parameter SI.Volume end_volume=area*length/(2*segments) "Volume of half a segment";

  Types.Pressure p[n + 1](start=p_start) "Pressures from a to b";
  Types.Flow qs[n](each start=q_start) "Flow in each segment";
  Real cells[count, m](start={blend_start for c in 1:count}, each fixed=true) "Blends from a to b";
  output Types.Capacity capacity_a=half[1] "Capacity of the half segment at end a";
  output Types.Capacity capacity_b=half[n] "Capacity of the half segment at end b";
  output SI.Volume held_a[m]=end_volume*halves[1, :] "Its volume times its blend";
  output SI.Volume held_b[m]=end_volume*halves[2*n, :] "Its volume times its blend";
  output SI.Volume linepack "Stored gas as standard volume, without that of the ends";
protected
  parameter Integer n=segments "Number of segments";
  parameter Integer per=2*half_cells "Cells in a segment";
  parameter Integer count=n*per "Number of cells";
  parameter Types.Pressure p_start[n + 1]={sqrt(pa_start^2*(n - i)/n + pb_start^2*i/n) for i in 0:n}
    "Steady profile of a level pipe";
  parameter Real shrinking=1/(if realGas then Laws.compressibility(z0, z1, z2, gas, pa_start) else 1)
    /Laws.blendRatio(gases.terms, gases.swell, blend_start, min(pa_start, gases.limit))
    "A guess of the level over the pressure";
  Types.Pressure level[n - 1](start=shrinking*p_start[2:n]) "Linepack over capacity between the segments";
  SI.Volume stores[n] "Linepack after each segment";
  Real sums[2*n, half_cells + 1, m] "Running sums over the cells of each half segment";
  Real halves[2*n, m] "Blend in each half segment";
  Real blend[n, m] "Blend in each segment";
  Types.Pressure pM[n] "Mean pressure of each segment";
  Types.Pressure at[n] "Pressure for its Z";
  SI.SpecificEnergy c2[n] "Square of the own gas's speed of sound";
  Types.Capacity half[n] "Capacity of half a segment";
  SI.Density standard[n] "Standard density of the blend";
  Real packing[n](each unit="1/Pa") "Standard volumes in a volume, for each pascal";
  Real turnover[n](each unit="1/s") "Flow over the amount in a cell";
  Real row[count + 2, m] "The cells between the blends that would enter";
  Real ahead[count + 1, m] "Blend at each face while gas flows from a to b";
  Real back[count + 1, m] "The same from b to a";
initial equation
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

  for i in 1:n loop
    pM[i] = Laws.meanPressure(p[i], p[i + 1], 0);
    at[i] = if frozen then Laws.meanPressure(p_start[i], p_start[i + 1], 0) else pM[i];
    c2[i] = c2_ideal*Laws.compressibility(z0, z1, z2, gas, at[i]);
    half[i] = end_volume/(rho_n*(if realGas then c2_ideal else c2[i]));
    standard[i] = gases.density[1] + blend[i, :]*densities;
    packing[i] = 1/(rho_n*c2[i]*Laws.blendRatio(gases.terms, gases.swell, blend[i, :], min(at[i], gases.limit)));
    turnover[i] = qs[i]*half_cells/(end_volume*packing[i]*pM[i]);
    standard[i]*length/n/area*der(qs[i]) = p[i] - p[i + 1]
      - Laws.resistance(qs[i], standard[i]*packing[i]*pM[i], standard[i], Laws.viscosity(gas, at[i])
          *Laws.blendRatio(gases.terms, gases.viscosity, blend[i, :], min(at[i], gases.limit)),
          length/n, diameter, roughness, efficiency, friction, friction_factor)*qs[i]
      - g*(height_b - height_a)/n*standard[i]*packing[i]*at[i];
  end for;
  for i in 1:n - 1 loop
    (half[i] + half[i + 1])*der(level[i]) = qs[i] - qs[i + 1];
    stores[i] = (half[i] + half[i + 1])*level[i];
    p[i + 1] = level[i]*(if realGas then Laws.compressibility(z0, z1, z2, gas, p[i + 1]) else 1)
      *Laws.blendRatio(gases.terms, gases.swell, (halves[2*i, :] + halves[2*i + 1, :])/2,
        min(if frozen then p_start[i + 1] else p[i + 1], gases.limit));
  end for;
  stores[n] = 0;
  linepack = sum(stores);

  for j in 1:m loop
    port_a.blend[j] = cells[1, j];
    port_b.blend[j] = cells[count, j];
    row[1, j] = inStream(port_a.blend[j]);
    row[count + 2, j] = inStream(port_b.blend[j]);
    ahead[1, j] = row[1, j];
    back[1, j] = row[2, j];
    ahead[count + 1, j] = row[count + 1, j];
    back[count + 1, j] = row[count + 2, j];
    for c in 2:count loop
      ahead[c, j] = row[c, j] + Laws.superbee(row[c, j] - row[c - 1, j], row[c + 1, j] - row[c, j])/2;
      back[c, j] = row[c + 1, j]
        + Laws.superbee(row[c + 1, j] - row[c + 2, j], row[c, j] - row[c + 1, j])/2;
    end for;
    for h in 1:2*n loop
      sums[h, 1, j] = 0;
      for k in 1:half_cells loop
        sums[h, k + 1, j] = sums[h, k, j] + cells[(h - 1)*half_cells + k, j];
      end for;
      halves[h, j] = sums[h, half_cells + 1, j]/half_cells;
    end for;
    for i in 1:n loop
      blend[i, j] = (halves[2*i - 1, j] + halves[2*i, j])/2;
      for k in 1:per loop
        der(cells[(i - 1)*per + k, j])
          = max(turnover[i], 0)*(ahead[(i - 1)*per + k, j] - ahead[(i - 1)*per + k + 1, j])
          + min(turnover[i], 0)*(back[(i - 1)*per + k, j] - back[(i - 1)*per + k + 1, j]);
      end for;
    end for;
    for c in 1:count loop
      row[c + 1, j] = cells[c, j];
    end for;
  end for;
  annotation (Documentation(info="<html>
<p>It has the laws of <a href=\"modelica://GasPHS.Components.PiPipe\">Components.PiPipe</a> for the blend in each segment. A front rises
over about four cells. Put a Node or a Supply at each end, and give a Node the pipe's capacity,
<code>end_volume</code> and <code>held_a</code> or <code>held_b</code>.</p>
</html>"));
end Pipe;
