% Plants meet a demand together, each at a level that it accepts in that hour. Their levels should
% peak seldom.

include "peak.mzn";

int: plants;
int: hours;
int: levels;
array[1..plants, 1..hours] of set of 1..levels: accepted;
array[1..hours] of int: demand;

array[1..plants, 1..hours] of var 1..levels: level;
array[1..plants] of var 0..hours: turns;

constraint forall(p in 1..plants, h in 1..hours)(level[p, h] in accepted[p, h]);
constraint forall(h in 1..hours)(sum(level[.., h]) >= demand[h]);
constraint forall(p in 1..plants)(peak(turns[p], level[p, ..]));
solve :: int_search(array1d(level), input_order, indomain_min) minimize sum(turns);
