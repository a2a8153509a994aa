include "change_cost.mzn";
array[1..4] of var 1..3: x;
constraint change_cost(x, [| 9999999, -1, 299999999 | 1, 3000000, 700000001 | -30000000, 700000013, 100000013 |]) != 1403000014;
