within GasPHS.Tracking;
connector Port "Pressure, flow and blend"
  parameter Integer count=1 "Number of tracked gases";
  Types.Pressure p "Absolute pressure";
  flow Real q(final unit="m3/s", nominal=10) "Standard volume flow into the component";
  stream Real blend[count] "Of the gas that leaves the component here";
  annotation (Icon(graphics={Ellipse(extent={{-100,100},{100,-100}}, lineColor={0,158,115},
    fillColor={0,158,115}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>The blend has each tracked gas's part of a standard volume.</p>
</html>"));
end Port;
