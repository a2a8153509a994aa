include "run_cost.mzn";
var 1..3: x0; var 1..3: x1; var 1..3: x2; var 1..3: x3; var bool: b;
constraint b -> run_cost(-699997, [x3, x0, x2, x3, x1],
  [| -1, 200000, -1 | 0, 4, -300000 | 1, -700001, 0 |], "open end", "dp");
solve minimize 3*x0 - x1 + 3*x2 + 2*x3 - 3*b;
