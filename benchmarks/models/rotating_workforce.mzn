% Rotating workforce scheduling, after Musliu, Schutt and Stuckey: all the weeks form one ring, and
% each rule is one call. It reads the public instances as they are. 0 is a day off.
% It has none of the published model's implied constraints, so only CP-SAT settles every instance.
include "change.mzn";
include "global_cardinality.mzn";
include "run_lengths.mzn";
int: week_length;
int: nb_workers;
int: min_daysoff;
int: max_daysoff;
int: min_work;
int: max_work;
int: nb_shifts;
array[1..nb_shifts, 1..week_length] of int: temp_req;
array[1..nb_shifts] of string: shift_name;
array[1..nb_shifts] of int: shift_start;
array[1..nb_shifts] of int: shift_length;
array[1..nb_shifts] of int: shift_block_min;
array[1..nb_shifts] of int: shift_block_max;
int: nb_forbidden;
array[1..nb_forbidden] of int: forbidden_before;
array[1..nb_forbidden] of int: forbidden_after;
array[1..nb_forbidden] of bool: forbidden_daysoff;
int: days = nb_workers * week_length;
set of int: Shift = 0..nb_shifts;
array[1..days] of var Shift: x;
constraint run_lengths(x, array1d(Shift, [min_daysoff] ++ shift_block_min),
  array1d(Shift, [max_daysoff] ++ shift_block_max), "ring");
constraint run_lengths([1 - (s = 0) | s in x], array1d(0..1, [1, min_work]),
  array1d(0..1, [days, max_work]), "ring");
constraint change(0, x ++ [x[1]], array2d(Shift, Shift, [
  exists(k in 1..nb_forbidden)(
    forbidden_before[k] = s /\ forbidden_after[k] = t /\ not forbidden_daysoff[k])
  | s, t in Shift]));
constraint forall(k in 1..nb_forbidden, d in 1..days where forbidden_daysoff[k])(
  x[d] != forbidden_before[k] \/ x[d mod days + 1] != 0 \/
  x[(d + 1) mod days + 1] != forbidden_after[k]);
constraint forall(d in 1..week_length)(
  global_cardinality([x[w * week_length + d] | w in 0..nb_workers - 1], [s | s in Shift],
    [nb_workers - sum(temp_req[.., d])] ++ temp_req[.., d]));
solve :: int_search(x, dom_w_deg, indomain_max) satisfy;
