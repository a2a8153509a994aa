% Right answer: n = 0. With MiniZinc's tolerance of 1e-8, the embedded HiGHS says UNSATISFIABLE.
include "smooth.mzn";
array[1..3] of var 19999..20002: x;
var int: n;
constraint x[1] in {19999, 20002} /\ x[2] in {20000, 20001} /\ x[3] in {19999, 20000, 20002};
constraint smooth(n, 3, [y | y in x where y != 19999], "flow");
solve maximize n;
