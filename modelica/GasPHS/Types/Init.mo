within GasPHS.Types;
type Init = enumeration(
    steady "Derivatives are zero; start values are guesses",
    fixed_start "At the start values",
    none "No initial equation") "How a component starts"
  annotation (Documentation(info="<html>
<p>See <a href=\"modelica://GasPHS.UsersGuide.Initialization\">UsersGuide.Initialization</a>.</p>
</html>"));
