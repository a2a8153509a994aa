% Production planning: meet the orders on a few machines, at the least cost in set-ups. A machine
% keeps its set-up while it stands idle.
%
%   seqbin solve production.mzn data/production_2x24x6.dzn

include "change_cost.mzn";
include "global_cardinality.mzn";

int: machines;
int: periods;
int: products;
int: idle = 0;
array[1..products, 1..products] of int: setup;  % from the row's product to the column's
array[1..products] of int: ordered;             % in periods of work
% What there is material for. A period in which the machine has to run does not list `idle`.
array[1..machines, 1..periods] of set of idle..products: possible;

array[1..machines, 1..periods] of var idle..products: make;
array[1..machines] of var 0..periods * max(setup): cost;

constraint forall(m in 1..machines, t in 1..periods)(make[m, t] in possible[m, t]);
constraint global_cardinality(
  array1d(make), [p | p in 1..products], ordered, [machines * periods | p in 1..products]);
constraint forall(m in 1..machines)(
  change_cost(cost[m], [p | p in make[m, ..] where p != idle], setup));

solve :: int_search(cost ++ array1d(make), input_order, indomain_min) minimize sum(cost);

output ["machine \(m): \(make[m, ..])\n" | m in 1..machines] ++ ["set-ups: \(sum(cost))\n"];
