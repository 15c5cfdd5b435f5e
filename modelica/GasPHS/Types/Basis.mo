within GasPHS.Types;
type Basis = enumeration(
    volume "Its standard volume",
    mass "Its mass flow",
    power "Its gross calorific power") "What a flow keeps when its gas changes"
  annotation (Documentation(info="<html>
<p>The flow is always given as a standard volume of the network's own gas.</p>
</html>"));
