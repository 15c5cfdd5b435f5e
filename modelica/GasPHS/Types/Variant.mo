within GasPHS.Types;
type Variant = enumeration(
    phs "Port-Hamiltonian: compressibility and gravity frozen at the start",
    lumped "Compressibility and gravity follow the mean pressure",
    real "As lumped, and real-gas mass is conserved") "Model variant"
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.UsersGuide.Overview\">UsersGuide.Overview</a> compares them. Give all
components of a network the same one.</p>
</html>"));
