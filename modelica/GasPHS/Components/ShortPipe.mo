within GasPHS.Components;
model ShortPipe "A connection with no length"
  extends BaseClasses.DeviceData;
  extends BaseClasses.Column;
equation
  q = drop/resistance;
  annotation (Documentation(info="<html>
<pre>  q = (pa - pb) / resistance</pre>
<p>Unlike a plain connection it has a flow of its own, also in a loop of its kind.</p>
<p>Between two heights, pa is less the <a href=\"modelica://GasPHS.BaseClasses.Column\">weight of the gas</a>.</p>
</html>"));
end ShortPipe;
