within GasPHS.Media;
record Hydrogen "Hydrogen"
  extends Gas(
    specific_gas_constant=8.314462618/2.01588e-3,
    viscosity=8.7e-6,
    critical_pressure=12.964e5,
    critical_temperature=33.145,
    calorific_value=141.8e6,
    isentropic_exponent=1.41);
  annotation (Documentation(info="<html>
<p>Papay's formula makes it nearly ideal, and some 6&nbsp;% too dense at 100&nbsp;bar. A model that
gasfmu exports has the series of GERG-2008 instead.</p>
</html>"));
end Hydrogen;
