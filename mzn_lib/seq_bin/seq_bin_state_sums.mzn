% The plain decompositions of a machine. x is indexed from 1, and has at least two elements.

include "regular.mzn";
include "seq_bin_machine.mzn";
include "seq_bin_values.mzn";

function int: seq_bin_base(array[int] of int: machine) = bool2int(seq_bin_counts_runs(machine));

% The encoding "sum". It needs no bounds on x.
predicate seq_bin_state_sum(var int: n, array[int] of var int: x, array[int] of int: machine) =
  seq_bin_lengths(x, machine) /\ n = seq_bin_base(machine) + sum(seq_bin_state_counts(x, machine));

% For each consecutive pair, whether it is counted. A turn is counted where it ends.
function array[int] of var bool: seq_bin_state_counts(
  array[int] of var int: x, array[int] of int: machine
) =
  let { set of int: pairs = 1..length(x) - 1 } in
  if seq_bin_counts_runs(machine) then [x[i] != x[i + 1] | i in pairs]
  else
    let {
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
    endif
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

% The runs have their lengths, in any context.
predicate seq_bin_lengths(array[int] of var int: x, array[int] of int: machine) =
  if seq_bin_counts_runs(machine) then
    let {
      set of int: values = seq_bin_gated(machine);
      array[int] of int: leave = array1d(values, [seq_bin_leave(machine, v) | v in values]);
      array[int] of int: beyond = array1d(values, [seq_bin_beyond(machine, v) | v in values]);
      array[int] of var int: state = seq_bin_run_states(x, seq_bin_states(machine) - 1);
    } in
    forall(i in index_set(x))(
      state[i] < if min(beyond) = max(beyond) then min(beyond) else beyond[x[i]] endif /\
      if max(leave) > 0 then
        if i < length(x) then x[i] = x[i + 1] else false endif \/
        state[i] >= if min(leave) = max(leave) then min(leave) else leave[x[i]] endif
      endif)
  endif;

% For each entry, how many equal ones come just before it; but no more than `top`.
function array[int] of var int: seq_bin_run_states(array[int] of var int: x, int: top)
  :: promise_total =
  let {
    array[int] of var int: state = [let { var 0..min(i - 1, top): q } in q | i in index_set(x)];
    constraint forall(i in 2..length(x))(
      (x[i - 1] != x[i] -> state[i] = 0) /\
      (x[i - 1] = x[i] -> state[i] = min(state[i - 1] + 1, top)));
  } in state;

% The same in root context, by an automaton over the nodes if that is small. It is then GAC.
predicate seq_bin_firm_lengths(
  array[int] of var int: x, array[int] of int: machine, set of int: values
) =
  if not seq_bin_counts_runs(machine) then true
  elseif seq_bin_nodes(machine, values) * min(card(values), 20000) > 20000 then
    seq_bin_lengths(x, machine)
  else
    let {
      array[int] of int: value = seq_bin_node_values(machine, values);
      array[int] of int: state = seq_bin_node_states(machine, values);
      int: start = length(value) + 1;
    } in
    regular([seq_bin_place(y, values) | y in x], start, card(values),
      seq_bin_length_table(machine, values), start,
      {k | k in index_set(value) where state[k] >= seq_bin_leave(machine, value[k])})
  endif;

% A row for each node, and one for the start.
function array[int, int] of int: seq_bin_length_table(
  array[int] of int: machine, set of int: values
) :: cache_result =
  let {
    array[int] of int: symbol = [v | v in values];
    array[int] of int: value = seq_bin_node_values(machine, values);
    array[int] of int: state = seq_bin_node_states(machine, values);
    array[int] of int: first = [1 + sum(u in value)(u < v) | v in values];
  } in
  array2d(1..length(value) + 1, index_set(symbol),
    [ let { int: next = seq_bin_next(machine, value[k], state[k], symbol[s]) } in
      if next < 0 then 0 else first[s] + next endif
    | k in index_set(value), s in index_set(symbol)] ++
    [first[s] * bool2int(seq_bin_beyond(machine, symbol[s]) > 0) | s in index_set(symbol)]);

% What a good modeller writes.
predicate seq_bin_firm_sum(
  var int: n, array[int] of var int: x, array[int] of int: machine, set of int: values
) =
  seq_bin_firm_lengths(x, machine, values) /\
  n = seq_bin_base(machine) + sum(seq_bin_state_counts(x, machine));
