within GasPHS.Causal;
model CompressorDrive "An electric compressor drive: shaft power and voltage in, electrical load out"
  extends Components.CompressorDrive;
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.Components.CompressorDrive\">Components.CompressorDrive</a> has the
equations, and only signals already.</p>
</html>"));
end CompressorDrive;
