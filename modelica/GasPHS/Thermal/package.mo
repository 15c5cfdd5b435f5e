within GasPHS;
package Thermal "Components for a network whose temperature varies"
  extends Modelica.Icons.Package;
  annotation (Documentation(info="<html>
<p>Their ports carry the enthalpy of the real gas. Give every component the same <code>gas</code> and
<code>heat_table</code>, which both default to methane, and connect each port to one port of a Node or
a Supply. <a href=\"modelica://GasPHS.Examples.CityGate\">Examples.CityGate</a> shows how.</p>
</html>"));
end Thermal;
