within GasPHS.BaseClasses;
partial model Storage "The gas, and the variant by which it is stored"
  extends Fluid;
  parameter Types.Variant variant=Types.Variant.phs "Model variant" annotation (Dialog(group="Fluid"));
protected
  parameter Boolean frozen=variant == Types.Variant.phs "Z and gravity keep their initial values";
  parameter Boolean realGas=variant == Types.Variant.real "The level is p/Z";
  annotation (Documentation(info="<html>
<p><a href=\"modelica://GasPHS.UsersGuide.Overview\">UsersGuide.Overview</a> compares the
variants.</p>
</html>"));
end Storage;
