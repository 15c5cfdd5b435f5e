within GasPHS.Components;
model Rule "Fires once its condition has held for a time, and again after each new crossing"
  input Boolean condition=false "Such as town.p < 40e5" annotation (Dialog);
  parameter SI.Time wait(min=0)=0 "Time for which the condition must hold";
  parameter Boolean once=false "It fires only the first time";
  output Boolean fired "It has fired at least once";
  output SI.Time last_firing "When it fired last";
protected
  constant SI.Time instant=1e-3 "Least time from a crossing to the firing";
  parameter SI.Time begin(fixed=false) "Time of the start";
  Boolean holds(start=false, fixed=true) "The condition, once the model has started";
  discrete SI.Time due(start=never, fixed=true) "When it fires if that goes on";
  discrete SI.Time latest(start=-never, fixed=true) "When it fired last";
  constant SI.Time never=1e30 "A time that no run reaches";
initial equation
  begin = time;
equation
  holds = condition and time >= begin + instant;
  when holds then
    due = time + max(wait, instant);
  end when;
  when time >= pre(due) then
    latest = if pre(holds) and not (once and pre(latest) >= begin) then time else pre(latest);
  end when;
  last_firing = pre(latest);
  fired = last_firing >= begin;
  annotation (Icon(graphics={
    Polygon(points={{-90,0},{0,70},{90,0},{0,-70},{-90,0}},
      lineColor={0,114,178}, fillColor={200,225,240}, fillPattern=FillPattern.Solid),
    Text(extent={{-50,30},{50,-30}}, textString="if"),
    Text(extent={{-150,130},{150,90}}, textString="%name", textColor={0,0,255})}),
    Documentation(info="<html>
<p>Bind a set-point to it, as in <code>Valve v(open=not slam.fired)</code>. Where several rules set
one value, compare their <code>last_firing</code>.</p>
<p>It takes at least a millisecond to fire, so its condition may depend on what it sets. A condition
that holds at the start fires after the model has been initialised.</p>
</html>"));
end Rule;
