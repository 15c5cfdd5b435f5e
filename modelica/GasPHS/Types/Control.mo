within GasPHS.Types;
type Control = enumeration(
    ratio "The ratio of outlet to inlet pressure",
    outlet_pressure "The outlet pressure",
    flow_rate "The flow") "What a compressor holds"
  annotation (Documentation(info="<html>
<p>The FMUs number these 1 to 3. Only the set-point of that name has an effect.</p>
</html>"));
