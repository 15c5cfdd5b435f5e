within GasPHS.Laws;
function viscosity "The viscosity at a pressure"
  extends Modelica.Icons.Function;
  input Media.Gas gas "The gas";
  input SI.Pressure p "Pressure";
  output SI.DynamicViscosity eta "Dynamic viscosity";
protected
  constant SI.Pressure unit=100e5 "The pressure in which the terms count";
  Real x "The pressure in that unit, up to the limit of the series";
algorithm
  x := min(p, gas.series_limit)/unit;
  eta := gas.viscosity*(1 + x*(gas.viscosity_1 + x*(gas.viscosity_2 + x*gas.viscosity_3)));
  annotation (Documentation(info="<html>
<p>It is constant unless the gas has the terms <code>viscosity_1</code> to <code>viscosity_3</code>.</p>
</html>"));
end viscosity;
