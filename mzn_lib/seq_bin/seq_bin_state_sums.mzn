% The plain decomposition of a machine. x is indexed from 1, and has at least two elements.

include "seq_bin_machine.mzn";

% The encoding "sum". It needs no bounds on x.
predicate seq_bin_state_sum(var int: n, array[int] of var int: x, array[int] of int: machine) =
  n = sum(seq_bin_state_counts(x, machine));

% For each consecutive pair, whether it is counted. A turn is counted where it ends.
function array[int] of var bool: seq_bin_state_counts(
  array[int] of var int: x, array[int] of int: machine
) =
  let {
    set of int: pairs = 1..length(x) - 1;
    array[int] of var bool: rise = [x[i] < x[i + 1] | i in pairs];
    array[int] of var bool: fall = [x[i] > x[i + 1] | i in pairs];
  } in
  if not seq_bin_counts_valleys(machine) then seq_bin_turning(rise, fall)
  elseif not seq_bin_counts_peaks(machine) then seq_bin_turning(fall, rise)
  else
    let {
      array[int] of var bool: peak = seq_bin_turning(rise, fall);
      array[int] of var bool: valley = seq_bin_turning(fall, rise);
    } in [peak[i] \/ valley[i] | i in pairs]
  endif;

% Whether each pair goes `back` after the last move before it went `forth`.
function array[int] of var bool: seq_bin_turning(
  array[int] of var bool: forth, array[int] of var bool: back
) :: promise_total =
  let {
    array[index_set(forth)] of var bool: went;
    constraint not went[1];
    constraint forall(i in 2..length(forth))(
      went[i] <-> forth[i - 1] \/ (went[i - 1] /\ not back[i - 1]));
  } in [went[i] /\ back[i] | i in index_set(back)];
