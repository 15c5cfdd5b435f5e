within GasPHS.Types;
record Curve "The greatest flow of a well against the pressure in its storage"
  extends Modelica.Icons.Record;
  parameter SI.AbsolutePressure x[:]={0} "Pressures of the points; they rise";
  parameter Flow y[:]={1e9} "Greatest flow at each";
  final parameter Integer points=size(x, 1) "Number of points";
  annotation (Documentation(info="<html>
<p>It is straight between its points, and level beyond the first and the last.</p>
</html>"));
end Curve;
