within GasPHS;
package Tracking "Components for a network in which several gases are tracked"
  extends Modelica.Icons.Package;
  annotation (Documentation(info="<html>
<p>Their ports carry a <em>blend</em>: each tracked gas's part of a standard volume. The rest is the
network's own <code>gas</code>. Give every component the same <code>gas</code> and <code>gases</code>,
and connect each port to one port of a Node or a Supply. <a href=\"modelica://GasPHS.Examples.Front\">Examples.Front</a> shows how.</p>
</html>"));
end Tracking;
