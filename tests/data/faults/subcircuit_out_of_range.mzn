include "subcircuit.mzn";
array[1..3] of var 1..4: x;
constraint subcircuit(x);
solve maximize sum(x);
