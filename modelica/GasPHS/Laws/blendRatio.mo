within GasPHS.Laws;
function blendRatio "A property of a blend over that of the network's own gas"
  extends Modelica.Icons.Function;
  input Integer terms[:, 3] "The two gases and the order of each term";
  input Real factors[size(terms, 1), 8] "The polynomial of each term";
  input Real blend[:] "Each tracked gas's part of a standard volume";
  input SI.Pressure p "Pressure, up to the limit of the polynomials";
  output Real ratio "The ratio";
protected
  constant SI.Pressure unit=100e5 "The pressure in which the polynomials count";
  Real parts[size(blend, 1) + 1] "The own gas's part, and then the blend";
  Real x "The pressure in that unit";
algorithm
  x := p/unit;
  parts := cat(1, {1 - sum(blend)}, blend);
  ratio := 1;
  for t in 1:size(terms, 1) loop
    ratio := ratio + parts[terms[t, 1] + 1]
      *(if terms[t, 3] > 0 then parts[terms[t, 2] + 1]^terms[t, 3] else 1)
      *(factors[t, 1] + x*(factors[t, 2] + x*(factors[t, 3] + x*(factors[t, 4]
        + x*(factors[t, 5] + x*(factors[t, 6] + x*(factors[t, 7] + x*factors[t, 8])))))));
  end for;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Tracking.Gases\">Tracking.Gases</a> has the terms, for the room that the gas takes and for its viscosity.</p>
</html>"));
end blendRatio;
