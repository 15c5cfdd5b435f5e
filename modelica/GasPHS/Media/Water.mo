within GasPHS.Media;
record Water "Liquid water at 15 degC"
  extends Gas(
    specific_gas_constant=8.314462618/18.015268e-3,
    viscosity=1.1376e-3,
    critical_pressure=220.64e5,
    critical_temperature=647.096,
    calorific_value=0,
    isentropic_exponent=1.01,
    standard_density=999.10,
    bulk_modulus=2.1398e9);
  annotation (Documentation(info="<html>
<p>A liquid: its density follows from the bulk modulus, and the critical point has no effect.</p>
</html>"));
end Water;
