within GasPHS.Types;
type Signal = enumeration(
    fixed_value "A parameter",
    connected "The input connector",
    table "A table over time") "Where a source takes its value from"
  annotation (Documentation(info="<html>
<p>The FMUs number these 1 to 3.</p>
</html>"));
