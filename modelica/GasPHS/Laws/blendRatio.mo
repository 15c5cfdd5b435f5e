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
  Real term "One term";
algorithm
  parts[1] := 1 - sum(blend);
  for g in 1:size(blend, 1) loop
    parts[g + 1] := blend[g];
  end for;
  ratio := 1;
  for t in 1:size(terms, 1) loop
    term := 0;
    for k in 0:7 loop
      term := term*p/unit + factors[t, 8 - k];
    end for;
    for k in 1:4 loop
      term := term*(if k <= terms[t, 3] then parts[terms[t, 2] + 1] else 1);
    end for;
    ratio := ratio + term*parts[terms[t, 1] + 1];
  end for;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Tracking.Gases\">Tracking.Gases</a> has the terms, for the room that the gas takes and for its viscosity.</p>
</html>"));
end blendRatio;
