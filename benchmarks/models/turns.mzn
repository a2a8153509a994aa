% Plants meet a demand together, each at a level that it accepts in that hour. Their levels should
% turn seldom.

include "inflexion.mzn";
include "peak.mzn";
include "valley.mzn";

string: counted;
int: plants;
int: hours;
int: levels;
array[1..plants, 1..hours] of set of 1..levels: accepted;
array[1..hours] of int: demand;

array[1..plants, 1..hours] of var 1..levels: level;
array[1..plants] of var 0..hours: turns;

constraint forall(p in 1..plants, h in 1..hours)(level[p, h] in accepted[p, h]);
constraint forall(h in 1..hours)(sum(level[.., h]) >= demand[h]);
constraint forall(p in 1..plants)(
  if counted = "peaks" then peak(turns[p], level[p, ..])
  elseif counted = "valleys" then valley(turns[p], level[p, ..])
  else inflexion(turns[p], level[p, ..])
  endif);

solve :: int_search(array1d(level), input_order, indomain_min) minimize sum(turns);
