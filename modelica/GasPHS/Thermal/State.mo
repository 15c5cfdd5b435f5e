within GasPHS.Thermal;
model State "The fluid at one pressure and some temperatures"
  extends Heated;
  parameter Boolean liquid=false "The fluid is a liquid";
  parameter Integer count=1 "Number of temperatures";
  input SI.Pressure p "Absolute pressure";
  input Real T[count](each unit="K") "Temperatures";
  output Real h[count] "Enthalpy of a standard volume at each";
  output Real cp[count] "Its heat capacity at each";
  output Real swell "Room at the mean temperature, over that at T0";
  output Real swell_slope "Its rise per pascal";
  output Real swell_rise "Its rise per kelvin";
  output Real viscosity "Viscosity over that at T0";
  output Real packing "Standard volumes in a volume";
  output Real capacity "Heat capacity of a volume";
  output Real compression "Heat that a pascal more sets free in a volume";
  output Real warming "d ln T/d ln p along an isentrope of a gas";
  output Real exponent "Its isentropic exponent";
  output Real beyond=abs(sum(T)/count - mean) "Kelvins by which the mean temperature lies outside the table";
protected
  constant SI.Pressure unit=100e5 "The pressure in which the factors count";
  parameter SI.Temperature T0=heat_table.temperature "Temperature to which all refers";
  Real x=min(p, heat_table.limit)/unit "The pressure in that unit";
  Real coldest=min(heat_table.coldest[1] + heat_table.coldest[2]*p, heat_table.coldest[3]) "At this pressure";
  Real fitted[count] "The nearest temperatures at which the table holds";
  Real mean=min(max(sum(T)/count, coldest), heat_table.hottest) "The same for their mean";
  Real enthalpies[6]={1, x, x^2, x^3, x^4, x^5, x^6}*heat_table.enthalpy "Factors at this pressure";
  Real rooms[6]={1, x, x^2, x^3, x^4, x^5, x^6}*heat_table.room "Factors at this pressure";
  Real viscosities[6]={1, x, x^2, x^3, x^4, x^5, x^6}*heat_table.viscosity "Factors at this pressure";
  Real enthalpy_slopes[6]={0, 1, 2*x, 3*x^2, 4*x^3, 5*x^4, 6*x^5}*heat_table.enthalpy "Their slopes against x";
  Real room_slopes[6]={0, 1, 2*x, 3*x^2, 4*x^3, 5*x^4, 6*x^5}*heat_table.room "Their slopes against x";
  Real per_pascal=if noEvent(p > heat_table.limit) then 0 else 1/unit "Slope of x";
  Real room=Laws.warmSeries(rooms, T0, mean) "At the mean temperature";
  Real room_slope=per_pascal*Laws.warmSeries(room_slopes, T0, mean) "Its rise per pascal";
equation
  for i in 1:count loop
    fitted[i] = min(max(T[i], coldest), heat_table.hottest);
    cp[i] = Laws.warmSeriesSlope(enthalpies, T0, fitted[i]);
    h[i] = Laws.warmSeries(enthalpies, T0, fitted[i]) + cp[i]*(T[i] - fitted[i]);
  end for;
  swell = room/rooms[1];
  swell_slope = (room_slope - swell*per_pascal*room_slopes[1])/rooms[1];
  swell_rise = Laws.warmSeriesSlope(rooms, T0, mean)/rooms[1];
  viscosity = Laws.warmSeries(viscosities, T0, mean)/viscosities[1];
  packing = (if liquid then 1 else p)/room;
  capacity = packing*sum(cp)/count;
  compression = 1 - packing*per_pascal*Laws.warmSeries(enthalpy_slopes, T0, mean);
  warming = p*compression/(capacity*mean);
  exponent = 1/(1 - p*room_slope/room - swell_rise/swell*warming*mean);
  annotation (Documentation(info="<html>
<p>Beyond the table the enthalpy goes on as a straight line, and all else stays as it is.</p>
</html>"));
end State;
