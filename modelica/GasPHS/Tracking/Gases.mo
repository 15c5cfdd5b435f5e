within GasPHS.Tracking;
record Gases "The tracked gases; hydrogen in Media.Methane at 15 degC unless changed"
  extends Modelica.Icons.Record;
  parameter Integer count=1 "Number of tracked gases";
  parameter Integer term_count=5 "Number of terms";
  parameter SI.Density density[count + 1]={0.7178837, 0.08988347} "Standard densities, the own gas's first";
  parameter SI.EnergyDensity calorific_value[count + 1]={3.984255e+07, 1.27445e+07} "Gross, per standard volume";
  parameter Real moles[count + 1]={1.002389, 0.9993875} "In a standard volume, over those of an ideal gas";
  parameter Real heat_capacity[count + 1]={3.225806, 2.457579} "1/(isentropic exponent - 1)";
  parameter SI.AbsolutePressure limit=200e5 "Highest pressure at which the terms hold";
  parameter Integer terms[term_count, 3]={
      {1, 0, 0},
      {0, 1, 1},
      {0, 1, 2},
      {0, 1, 3},
      {0, 1, 4}} "The two gases and the order of each term";
  parameter Real swell[term_count, 8]={
      {-0.003606425, 0.3059201, 0.005700317, -0.02297099,
      -0.003958858, -0.001805379, 0.001695672, -0.000244061},
      {0.000138103, 0.1759004, 0.2091227, -0.2920559,
      0.6439535, -0.6602812, 0.268611, -0.03822562},
      {-0.0004934187, 0.04782193, -0.3747114, 1.032358,
      -2.263889, 2.123254, -0.8372793, 0.1183274},
      {0.0006940271, -0.1112029, 0.4316847, -1.504867,
      3.141015, -2.847395, 1.112459, -0.1573009},
      {-0.0003412931, 0.07445151, -0.1961766, 0.7508978,
      -1.528414, 1.364311, -0.5312125, 0.07521635}} "Terms of the room that a standard volume takes";
  parameter Real viscosity[term_count, 8]={
      {-0.1309124, 0.01820331, 0.007054837,
      -0.0008655412, 1.64284e-14, -1.211332e-14,
      4.17208e-15, -5.499684e-16},
      {0.1181003, -0.03687607, -0.2372566, 0.3268904,
      -0.758014, 0.5642914, -0.1627099, 0.01583062},
      {0.1410247, -0.03233162, 0.4265891, -1.23497,
      2.257479, -1.499596, 0.3911284, -0.03212892},
      {-0.1168077, 0.03750109, -0.5734935, 1.813489,
      -3.024106, 1.859709, -0.433739, 0.02692092},
      {0.2233785, 0.0009706592, 0.304038, -0.9346983,
      1.496102, -0.9087694, 0.2075484, -0.01186607}} "Terms of the viscosity";
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Laws.blendRatio\">Laws.blendRatio</a> adds up the terms. They are fitted to GERG-2008, so take this record
from a model that gasfmu exports for your gases and your temperature.</p>
</html>"));
end Gases;
