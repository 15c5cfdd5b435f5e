within GasPHS.Thermal;
partial model Heated "How the fluid changes with its temperature"
  parameter Properties heat_table "How the fluid changes with its temperature" annotation (Dialog(group="Fluid"));
  annotation (Documentation(info="<html>
<p>Every class of this package gets its record from here.</p>
</html>"));
end Heated;
