% A machine is a rule that remembers a state, from 0, over the rises, ties and falls of a sequence:
% its direction, or the length of its current run. A rule by zones is the case of one state.
%
% Ties are free. A value may be in the states below its `beyond`. It may be left, or be the last, in
% those from its `leave` on. Only the fields below and native/machine.hh index the array:
%
%   [states, state after a rise, state after a fall, least value, values (1 if all are alike)]
%   ++ for each state: the state after a tie ++ the cost of a rise ++ the cost of a fall
%   ++ for each value: leave ++ beyond

include "seq_bin_rule.mzn";

% --- Making a machine

% State 0 has no direction yet, which is as good as one from which no turn counts.
function array[int] of int: seq_bin_turn_machine(bool: peaks, bool: valleys) =
  let {
    int: rising = bool2int(peaks);
    int: falling = bool2int(valleys) * (1 + rising);
    set of int: states = 0..max(rising, falling);
  } in
  [card(states), rising, falling, 0, 1] ++ [q | q in states] ++
  [bool2int(q > 0 /\ q = turning) | turning in [falling, rising], q in states] ++ [0, card(states)];

% State q is a run of q + 1, and the last state any longer one too. The lengths are those of the
% values from `least` on, and lie in 0..m + 1.
function array[int] of int: seq_bin_run_machine(
  int: m, int: least, array[int] of int: shortest, array[int] of int: longest
) =
  let {
    set of int: all = index_set(shortest);
    set of int: usable = {k | k in all where max(1, shortest[k]) <= min(m, longest[k])};
    int: states =
      max([1] ++ [if longest[k] >= m then shortest[k] else longest[k] + 1 endif | k in usable]);
  } in
  [states, 0, 0, least, card(all)] ++ [min(q, states - 1) | q in 1..states] ++
  [1 | k in 1..2 * states] ++
  [if k in usable then max(0, shortest[k] - 1) else 0 endif | k in all] ++
  [if not (k in usable) then 0 elseif longest[k] >= m then states else longest[k] endif | k in all];

% --- Its fields

function int: seq_bin_states(array[int] of int: machine) = machine[1];
function int: seq_bin_after_rise(array[int] of int: machine) = machine[2];
function int: seq_bin_after_fall(array[int] of int: machine) = machine[3];

% The values that have lengths of their own. If that is one value, its lengths are those of all.
function set of int: seq_bin_gated(array[int] of int: machine) =
  machine[4]..machine[4] + machine[5] - 1;

function int: seq_bin_after_tie(array[int] of int: machine, int: q) = machine[6 + q];

function int: seq_bin_rise_cost(array[int] of int: machine, int: q) =
  machine[6 + seq_bin_states(machine) + q];

function int: seq_bin_fall_cost(array[int] of int: machine, int: q) =
  machine[6 + 2 * seq_bin_states(machine) + q];

function int: seq_bin_leave(array[int] of int: machine, int: v) = seq_bin_gate(machine, 0, v);
function int: seq_bin_beyond(array[int] of int: machine, int: v) = seq_bin_gate(machine, 1, v);

function int: seq_bin_gate(array[int] of int: machine, int: row, int: v) =
  let { set of int: gated = seq_bin_gated(machine) } in
  machine[6 + 3 * seq_bin_states(machine) + row * card(gated) +
    if card(gated) > 1 then v - min(gated) else 0 endif];

% --- What follows from them

test seq_bin_counts_peaks(array[int] of int: machine) = seq_bin_after_rise(machine) > 0;
test seq_bin_counts_valleys(array[int] of int: machine) = seq_bin_after_fall(machine) > 0;

test seq_bin_counts_runs(array[int] of int: machine) =
  seq_bin_after_rise(machine) = seq_bin_after_fall(machine);

% The state in which v is after u in state q; -1 if it may not follow.
function int: seq_bin_next(array[int] of int: machine, int: u, int: q, int: v) =
  let {
    int: next =
      if u = v then seq_bin_after_tie(machine, q)
      elseif u < v then seq_bin_after_rise(machine)
      else seq_bin_after_fall(machine)
      endif;
  } in
  if next < seq_bin_beyond(machine, v) /\ (u = v \/ q >= seq_bin_leave(machine, u)) then next
  else -1
  endif;

% --- Its nodes: each value paired with each state that it may be in, numbered from 1

function int: seq_bin_nodes(array[int] of int: machine, set of int: values) =
  if card(seq_bin_gated(machine)) > 1 then sum(v in values)(seq_bin_beyond(machine, v))
  else min(card(values), 10000000) * seq_bin_beyond(machine, 0)
  endif;

function array[int] of int: seq_bin_node_values(array[int] of int: machine, set of int: values) =
  [v | v in values, q in 1..seq_bin_beyond(machine, v)];

function array[int] of int: seq_bin_node_states(array[int] of int: machine, set of int: values) =
  [q - 1 | v in values, q in 1..seq_bin_beyond(machine, v)];

% The rule by table that a sequence of nodes obeys.
function array[int] of int: seq_bin_node_rule(array[int] of int: machine, set of int: values)
  :: cache_result =
  let {
    array[int] of int: value = seq_bin_node_values(machine, values);
    array[int] of int: state = seq_bin_node_states(machine, values);
    array[int, int] of int: next = array2d(index_set(value), 1..card(values),
      [seq_bin_next(machine, value[j], state[j], v) | j in index_set(value), v in values]);
    array[int] of int: place = [card(values intersect min(values)..v) | v in value];
  } in
  seq_bin_cost_rule(array2d(index_set(value), index_set(value), [
    if next[j, place[k]] != state[k] then seq_bin_forbidden
    elseif value[j] = value[k] then 0
    elseif value[j] < value[k] then seq_bin_rise_cost(machine, state[j])
    else seq_bin_fall_cost(machine, state[j])
    endif | j, k in index_set(value)]), 0);

% The nodes that each position may have.
function array[int] of set of int: seq_bin_node_domains(
  array[int] of int: machine, array[int] of set of int: domain
) =
  let {
    array[int] of int: value = seq_bin_node_values(machine, array_union(domain));
    array[int] of int: state = seq_bin_node_states(machine, array_union(domain));
  } in
  [ { k | k in index_set(value) where value[k] in domain[i] /\ (i > 1 \/ state[k] = 0) /\
      (i < length(domain) \/ state[k] >= seq_bin_leave(machine, value[k]))}
  | i in index_set(domain)];
