within GasPHS.Tracking;
partial model Feed "The gas that enters from outside"
  extends Blended;
  input Real feed[m]=zeros(m) "Mole fraction of each tracked gas in what enters" annotation (Dialog);
protected
  Real volumes[m]=feed ./ gases.moles[2:m + 1] "Their standard volumes";
  Real fed[m]=volumes/(sum(volumes) + (1 - sum(feed))/gases.moles[1]) "The blend that enters";
  annotation (Documentation(info="<html>
<p>The mole fractions add up to at most 1, and the rest is the own gas.</p>
</html>"));
end Feed;
