within GasPHS.Media;
record NaturalGas "The natural gas of the GasLib-40 network"
  extends Gas(
    specific_gas_constant=8.314462618/18.5674e-3,
    viscosity=1e-5,
    critical_pressure=45.9293e5,
    critical_temperature=188.5498,
    calorific_value=36.4544e6/0.785,
    isentropic_exponent=1.305);
  annotation (Documentation(info="<html>
<p>Its molar mass is 18.57&nbsp;g/mol. For another natural gas, change the gas constant, the
pseudo-critical point and the calorific value.</p>
</html>"));
end NaturalGas;
