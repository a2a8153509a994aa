% What a good modeller writes for the constraints that remember. The benchmark puts this file in
% place of the library's.

include "regular.mzn";

% An automaton for the lengths, whose state is a value and the length of its run; and a sum.
predicate stretches(
  var int: n, array[int] of var int: x, int: shortest, array[int] of int: longest
) =
  let {
    int: least = min(index_set(longest));
    array[int] of int: value = [v - least + 1 | v in index_set(longest), k in 1..longest[v]];
    array[int] of int: run = [k | v in index_set(longest), k in 1..longest[v]];
    array[int] of int: first = [q | q in index_set(run) where run[q] = 1];
    int: start = length(run) + 1;
  } in
  regular([y - least + 1 | y in x], start, length(first),
    array2d(1..start, index_set(first), [
      if v = value[q] then (q + 1) * (run[q] < longest[v + least - 1])
      else first[v] * (run[q] >= shortest)
      endif | q in index_set(run), v in index_set(first)] ++ first),
    start, {q | q in index_set(run) where run[q] >= shortest}) /\
  n = 1 + sum(i in 2..length(x))(x[i - 1] != x[i]);

predicate stretches(var int: n, array[int] of var int: x, int: shortest, int: longest) =
  let { set of int: values = lb_array(x)..ub_array(x) } in
  stretches(n, x, shortest, array1d(values, [longest | v in values]));

% The state at each position: whether the last move up to there was a rise.
function array[int] of var bool: rising(array[int] of var int: x) :: promise_total =
  let {
    array[index_set(x)] of var bool: state;
    constraint not state[1];
    constraint forall(i in 2..length(x))(
      state[i] <-> x[i - 1] < x[i] \/ (state[i - 1] /\ x[i - 1] <= x[i]));
  } in state;

function array[int] of var bool: falling(array[int] of var int: x) :: promise_total =
  let {
    array[index_set(x)] of var bool: state;
    constraint not state[1];
    constraint forall(i in 2..length(x))(
      state[i] <-> x[i - 1] > x[i] \/ (state[i - 1] /\ x[i - 1] >= x[i]));
  } in state;

predicate peak(var int: n, array[int] of var int: x) =
  let { array[int] of var bool: up = rising(x) } in
  n = sum(i in 2..length(x))(up[i - 1] /\ x[i - 1] > x[i]);

predicate valley(var int: n, array[int] of var int: x) =
  let { array[int] of var bool: down = falling(x) } in
  n = sum(i in 2..length(x))(down[i - 1] /\ x[i - 1] < x[i]);

predicate inflexion(var int: n, array[int] of var int: x) =
  let { array[int] of var bool: up = rising(x); array[int] of var bool: down = falling(x) } in
  n = sum(i in 2..length(x))(
    (up[i - 1] /\ x[i - 1] > x[i]) \/ (down[i - 1] /\ x[i - 1] < x[i]));
