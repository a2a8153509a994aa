% The model and smooth have the same disjunction.
include "smooth.mzn";
array[1..2] of var 1..9: x; var bool: t; var bool: u; var 0..1: n;
constraint t -> (u /\ (x[2] + 2 < x[1] \/ x[1] + 2 < x[2]));
constraint smooth(n, 2, x, "cuts");
solve maximize x[1]-x[2] - 20*n;
