% Order the jobs of a machine whose magazine holds only some of the tools. Load tools as seldom as
% possible.

include "all_different.mzn";
include "change.mzn";

int: jobs;
int: tools;
int: capacity;
array[1..tools, 1..jobs] of 0..1: needs;

array[1..jobs] of var 1..jobs: job;
array[1..tools, 0..jobs] of var 0..1: held;
array[1..tools] of var 0..jobs: loads;

constraint all_different(job);
constraint forall(t in 1..tools)(held[t, 0] = 0);
constraint forall(t in 1..tools, k in 1..jobs)(held[t, k] >= needs[t, job[k]]);
constraint forall(k in 1..jobs)(sum(held[.., k]) <= capacity);
constraint forall(t in 1..tools)(change(loads[t], held[t, ..], "<"));

solve :: int_search(job ++ array1d(held), input_order, indomain_min) minimize sum(loads);
