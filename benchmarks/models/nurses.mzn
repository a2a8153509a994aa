% Shift scheduling, after Curtois and Qu. 0 is a day off.
include "change.mzn";
include "run_lengths.mzn";
int: days;
int: nurses;
int: shifts;
array[1..shifts] of int: minutes;
array[0..shifts, 0..shifts] of bool: banned;
array[1..nurses, 1..shifts] of int: most;
array[1..nurses] of int: most_minutes;
array[1..nurses] of int: least_minutes;
array[1..nurses] of int: longest_work;
array[1..nurses] of int: shortest_work;
array[1..nurses] of int: shortest_rest;
array[1..nurses] of int: weekends;
array[1..nurses] of set of int: away;
array[int, 1..4] of int: wanted;    % nurse, day, shift and weight
array[int, 1..4] of int: unwanted;
array[int, 1..5] of int: cover;     % day, shift, need, and the weights under and over it
array[1..nurses, 1..days] of var 0..shifts: x;
array[index_set_1of2(cover)] of var 0..nurses: under;
array[index_set_1of2(cover)] of var 0..nurses: over;
constraint forall(n in 1..nurses, d in away[n])(x[n, d] = 0);
constraint forall(n in 1..nurses, s in 1..shifts)(sum(d in 1..days)(x[n, d] = s) <= most[n, s]);
constraint forall(n in 1..nurses)(
  let { array[int] of var 0..1: works = [1 - (x[n, d] = 0) | d in 1..days] } in
  sum(d in 1..days, s in 1..shifts)(minutes[s] * (x[n, d] = s)) in
    least_minutes[n]..most_minutes[n] /\
  sum(d in 7..days where d mod 7 = 0)(max(works[d - 1], works[d])) <= weekends[n] /\
  change(0, x[n, ..], banned) /\
  run_lengths(works, array1d(0..1, [shortest_rest[n], shortest_work[n]]),
    array1d(0..1, [days, longest_work[n]]), "open"));
constraint forall(k in index_set(under))(
  let { var int: spare = sum(n in 1..nurses)(x[n, cover[k, 1]] = cover[k, 2]) - cover[k, 3] } in
  over[k] - under[k] = spare);
solve :: int_search(array1d(x), input_order, indomain_max) minimize
  sum(k in index_set_1of2(wanted))(wanted[k, 4] * (x[wanted[k, 1], wanted[k, 2]] != wanted[k, 3])) +
  sum(k in index_set_1of2(unwanted))(
    unwanted[k, 4] * (x[unwanted[k, 1], unwanted[k, 2]] = unwanted[k, 3])) +
  sum(k in index_set(under))(cover[k, 4] * under[k] + cover[k, 5] * over[k]);
