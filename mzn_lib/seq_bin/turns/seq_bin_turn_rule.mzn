% A turn rule is a rule that remembers a state, from 0, over the rises and falls of a sequence:
% the direction of its last move. A tie is free, and keeps the state.
%
% Only the fields below and the native solver index the array:
%
%   [states, state after a rise, state after a fall]
%   ++ for each state: the cost of a rise ++ for each state: the cost of a fall

% State 0 has no direction yet, which is as good as one from which no turn counts.
function array[int] of int: seq_bin_turn_rule(bool: peaks, bool: valleys) =
  let {
    int: rising = bool2int(peaks);
    int: falling = bool2int(valleys) * (1 + rising);
    set of int: states = 0..max(rising, falling);
  } in
  [card(states), rising, falling] ++
  [bool2int(q > 0 /\ q = turning) | turning in [falling, rising], q in states];

% --- Its fields

function int: seq_bin_directions(array[int] of int: turns) = turns[1];
function int: seq_bin_after_rise(array[int] of int: turns) = turns[2];
function int: seq_bin_after_fall(array[int] of int: turns) = turns[3];
function int: seq_bin_rise_cost(array[int] of int: turns, int: q) = turns[4 + q];

function int: seq_bin_fall_cost(array[int] of int: turns, int: q) =
  turns[4 + seq_bin_directions(turns) + q];

test seq_bin_counts_peaks(array[int] of int: turns) = seq_bin_after_rise(turns) > 0;
test seq_bin_counts_valleys(array[int] of int: turns) = seq_bin_after_fall(turns) > 0;

% --- Its nodes: each value paired with each state, numbered from 1

function int: seq_bin_turn_nodes(array[int] of int: turns, set of int: values) =
  min(card(values), 10000000) * seq_bin_directions(turns);

function array[int] of int: seq_bin_turn_node_values(array[int] of int: turns, set of int: values) =
  [v | v in values, q in 1..seq_bin_directions(turns)];

% The rule by table that a sequence of nodes obeys.
function array[int] of int: seq_bin_turn_node_rule(array[int] of int: turns, set of int: values)
  :: cache_result =
  let {
    set of int: states = 0..seq_bin_directions(turns) - 1;
    set of int: nodes = 1..seq_bin_turn_nodes(turns, values);
  } in
  seq_bin_cost_rule(array2d(nodes, nodes, [
    if u = v /\ next = q then 0
    elseif u < v /\ next = seq_bin_after_rise(turns) then seq_bin_rise_cost(turns, q)
    elseif u > v /\ next = seq_bin_after_fall(turns) then seq_bin_fall_cost(turns, q)
    else seq_bin_forbidden
    endif | u in values, q in states, v in values, next in states]), 0);

% The nodes that each position may have.
function array[int] of set of int: seq_bin_turn_node_domains(
  array[int] of int: turns, array[int] of set of int: domain
) =
  let { array[int] of int: value = seq_bin_turn_node_values(turns, array_union(domain)) } in
  [ { k | k in index_set(value)
      where value[k] in domain[i] /\ (i > 1 \/ (k - 1) mod seq_bin_directions(turns) = 0)}
  | i in index_set(domain)];
