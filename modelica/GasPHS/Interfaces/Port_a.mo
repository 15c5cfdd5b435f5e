within GasPHS.Interfaces;
connector Port_a "Port with a filled icon"
  extends Port;
  annotation (
    defaultComponentName="port_a",
    Icon(graphics={Ellipse(extent={{-100,100},{100,-100}}, lineColor={0,114,178},
      fillColor={0,114,178}, fillPattern=FillPattern.Solid)}),
    Diagram(graphics={
      Ellipse(extent={{-40,40},{40,-40}}, lineColor={0,114,178},
        fillColor={0,114,178}, fillPattern=FillPattern.Solid),
      Text(extent={{-150,110},{150,50}}, textString="%name")}),
    Documentation(info="<html>
<p>It differs from <a href=\"modelica://GasPHS.Interfaces.Port_b\">Interfaces.Port_b</a> in its icon
alone. Gas may pass either way.</p>
</html>"));
end Port_a;
