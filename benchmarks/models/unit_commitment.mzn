% Unit commitment with no ramps or reserve, and a cost of power that is linear in each unit's range.
% A unit's history comes first in its sequence. A start costs what the rest before it does. No rest
% reaches the table's last column, which is 0: so the one at the open end, with no start, is free.
include "run_cost.mzn";
include "run_lengths.mzn";
int: units;
int: hours;
array[1..hours] of int: demand;
array[1..hours] of int: renewable;  % at most
array[1..units] of int: least;
array[1..units] of int: most;
array[1..units] of int: running;    % the cost of an hour at the least power
array[1..units] of int: marginal;
array[1..units] of int: least_up;
array[1..units] of int: least_down;
array[1..units] of 0..1: was_on;
array[1..units] of int: since;
array[1..units, int] of int: start_cost;  % by time down
array[1..units, 1..hours] of var 0..1: on;
array[1..units, 1..hours] of var 0.0..max(most): extra;
array[1..units] of var 0..hours * max(start_cost): starts;
constraint forall(g in 1..units, t in 1..hours)(extra[g, t] <= (most[g] - least[g]) * on[g, t]);
constraint forall(t in 1..hours)(
  let { var float: power = sum(g in 1..units)(least[g] * on[g, t] + extra[g, t]) } in
  demand[t] - renewable[t] <= power /\ power <= demand[t]);
constraint forall(g in 1..units)(
  let {
    array[int] of var int: x = [was_on[g] | t in 1..since[g]] ++ on[g, ..];
    int: m = length(x);
  } in
  run_lengths(x, array1d(0..1, [least_down[g], least_up[g]]), array1d(0..1, [m, m]), "open end") /\
  starts[g] = run_cost(x, array2d(0..1, 1..m + 1,
    [start_cost[g, min(k, max(index_set_2of2(start_cost)))] | k in 1..m] ++ [0 | k in 0..m + 1]),
    "open end"));
solve minimize sum(starts) +
  sum(g in 1..units, t in 1..hours)(running[g] * on[g, t] + marginal[g] * extra[g, t]);
