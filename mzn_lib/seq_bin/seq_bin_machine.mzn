% A machine is a rule that remembers a state, from 0, over the rises and falls of a sequence: the
% direction of its last move. A tie is free, and keeps the state.
%
% Only the fields below and native/machine.hh index the array:
%
%   [states, state after a rise, state after a fall]
%   ++ for each state: the cost of a rise ++ for each state: the cost of a fall

include "seq_bin_rule.mzn";

% State 0 has no direction yet, which is as good as one from which no turn counts.
function array[int] of int: seq_bin_turn_machine(bool: peaks, bool: valleys) =
  let {
    int: rising = bool2int(peaks);
    int: falling = bool2int(valleys) * (1 + rising);
    set of int: states = 0..max(rising, falling);
  } in
  [card(states), rising, falling] ++
  [bool2int(q > 0 /\ q = turning) | turning in [falling, rising], q in states];

% --- Its fields

function int: seq_bin_states(array[int] of int: machine) = machine[1];
function int: seq_bin_after_rise(array[int] of int: machine) = machine[2];
function int: seq_bin_after_fall(array[int] of int: machine) = machine[3];
function int: seq_bin_rise_cost(array[int] of int: machine, int: q) = machine[4 + q];

function int: seq_bin_fall_cost(array[int] of int: machine, int: q) =
  machine[4 + seq_bin_states(machine) + q];

test seq_bin_counts_peaks(array[int] of int: machine) = seq_bin_after_rise(machine) > 0;
test seq_bin_counts_valleys(array[int] of int: machine) = seq_bin_after_fall(machine) > 0;

% --- Its nodes: each value paired with each state, numbered from 1

function int: seq_bin_nodes(array[int] of int: machine, set of int: values) =
  min(card(values), 10000000) * seq_bin_states(machine);

function array[int] of int: seq_bin_node_values(array[int] of int: machine, set of int: values) =
  [v | v in values, q in 1..seq_bin_states(machine)];

% The rule by table that a sequence of nodes obeys.
function array[int] of int: seq_bin_node_rule(array[int] of int: machine, set of int: values)
  :: cache_result =
  let {
    set of int: states = 0..seq_bin_states(machine) - 1;
    set of int: nodes = 1..seq_bin_nodes(machine, values);
  } in
  seq_bin_cost_rule(array2d(nodes, nodes, [
    if u = v /\ next = q then 0
    elseif u < v /\ next = seq_bin_after_rise(machine) then seq_bin_rise_cost(machine, q)
    elseif u > v /\ next = seq_bin_after_fall(machine) then seq_bin_fall_cost(machine, q)
    else seq_bin_forbidden
    endif | u in values, q in states, v in values, next in states]), 0);

% The nodes that each position may have.
function array[int] of set of int: seq_bin_node_domains(
  array[int] of int: machine, array[int] of set of int: domain
) =
  let { array[int] of int: value = seq_bin_node_values(machine, array_union(domain)) } in
  [ { k | k in index_set(value)
      where value[k] in domain[i] /\ (i > 1 \/ (k - 1) mod seq_bin_states(machine) = 0)}
  | i in index_set(domain)];
