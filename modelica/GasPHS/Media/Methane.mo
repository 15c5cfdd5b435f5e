within GasPHS.Media;
record Methane "Methane"
  extends Gas;
  annotation (Documentation(info="<html>
<p>The gas of the benchmark, and the default of every component.</p>
</html>"));
end Methane;
