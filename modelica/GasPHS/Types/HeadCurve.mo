within GasPHS.Types;
record HeadCurve "The head of a pump against its flow"
  extends Modelica.Icons.Record;
  parameter Flow x[:]={0} "Volume flows at the inlet; they rise";
  parameter SI.Length y[:]={50} "Head at each; it does not rise";
  final parameter Integer points=size(x, 1) "Number of points";
  annotation (Documentation(info="<html>
<p>It is straight between its points and level before the first. Beyond the last it goes on as
between the last two.</p>
</html>"));
end HeadCurve;
