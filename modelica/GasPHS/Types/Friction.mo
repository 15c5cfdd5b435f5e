within GasPHS.Types;
type Friction = enumeration(
    hofer "Hofer's explicit formula",
    colebrook "Colebrook-White",
    fixed_factor "A given friction factor") "Law of turbulent friction"
  annotation (Documentation(info="<html>
<p>The FMUs number these 1 to 3. Slow flow is laminar under each law.</p>
</html>"));
