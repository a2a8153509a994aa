include "change_cost.mzn"; include "run_cost.mzn";
var 1..4: x0; var 1..4: x1; var 1..4: x2; var -1..1: y; var bool: b;
constraint (b -> (change_cost([x0,x1,x2],array2d(1..4,1..4,[200000013, -1000000001, 3000000013, 1000000000, 2, 1, 19999999, 20000001, 99999999, 2, 2000000001, 4, 6999999999, 9999999, -10000000, 3000000013]),"sum") >= 4));
constraint (run_cost([x0,x1,x2],array2d(1..4,1..1,[0, 9999999, 3000000001, 4]),"open start") > 3000000001);
