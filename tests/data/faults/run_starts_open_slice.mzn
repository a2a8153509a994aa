include "run_starts.mzn";
array[1..4] of var 1..3: x;
constraint sum(run_starts(x, 2)[2..]) >= 1;
