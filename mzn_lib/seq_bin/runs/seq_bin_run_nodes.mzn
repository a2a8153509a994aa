% A run rule as a rule on nodes, and its limits as an automaton. Neither is for a ring.
%
% A node is a value with the length of its run so far, up to the greatest that matters. Under an
% open start the first run has nodes of its own, which follow their value's others.

include "regular.mzn";

% By row, the greatest length that has a node.
function array[int] of int: seq_bin_tops(array[int] of int: rule) :: cache_result =
  let {
    int: m = seq_bin_horizon(rule);
    array[int] of int: low = seq_bin_shortest(rule);
    array[int] of int: high = seq_bin_longest(rule);
  } in
  [ if high[r] < m then high[r] else min(m, max(low[r], seq_bin_row_columns(rule)[r])) endif
  | r in index_set(low)];

function int: seq_bin_run_nodes(array[int] of int: rule, set of int: values) =
  let { array[int] of int: top = seq_bin_tops(rule) } in
  (1 + bool2int(seq_bin_open_start(rule))) *
  if length(top) = 1 then min(card(values), 10000000) * top[1]
  else sum(v in values)(top[seq_bin_row(rule, v)])
  endif;

% --- The fields of each node, numbered from 1

function array[int] of int: seq_bin_run_node_values(array[int] of int: rule, set of int: values)
  :: cache_result = [v | v in values, k in 1..seq_bin_run_nodes(rule, {v})];

% Negative in the first run, under an open start.
function array[int] of int: seq_bin_node_lengths(array[int] of int: rule, set of int: values)
  :: cache_result =
  [ sign * k
  | v in values, sign in [1] ++ [-1 | once in 1..bool2int(seq_bin_open_start(rule))],
    k in 1..seq_bin_tops(rule)[seq_bin_row(rule, v)]];

% The node that follows on the same value; 0 if none may.
function array[int] of int: seq_bin_node_ties(array[int] of int: rule, set of int: values) =
  let {
    array[int] of int: row = [seq_bin_row(rule, v) | v in seq_bin_run_node_values(rule, values)];
    array[int] of int: run = seq_bin_node_lengths(rule, values);
    array[int] of int: top = seq_bin_tops(rule);
    array[int] of int: high = seq_bin_longest(rule);
  } in
  [ if abs(run[k]) < top[row[k]] then k + 1
    else k * bool2int(high[row[k]] = seq_bin_horizon(rule))
    endif
  | k in index_set(row)];

% The nodes on which a run may end before x does.
function set of int: seq_bin_ripe_nodes(array[int] of int: rule, set of int: values) =
  let {
    array[int] of int: value = seq_bin_run_node_values(rule, values);
    array[int] of int: run = seq_bin_node_lengths(rule, values);
    array[int] of int: low = seq_bin_shortest(rule);
  } in {k | k in index_set(run) where run[k] < 0 \/ run[k] >= low[seq_bin_row(rule, value[k])]};

function set of int: seq_bin_last_nodes(array[int] of int: rule, set of int: values) =
  if seq_bin_open_end(rule) then 1..seq_bin_run_nodes(rule, values)
  else seq_bin_ripe_nodes(rule, values)
  endif;

% --- The rule on nodes. A last node follows x, so that each run is paid for as it is left.

% What each pair costs more than the rule says.
function int: seq_bin_node_shift(array[int] of int: rule) = min(0, min(seq_bin_closed_costs(rule)));

function array[int] of int: seq_bin_run_node_rule(array[int] of int: rule, set of int: values)
  :: cache_result =
  let {
    array[int] of int: value = seq_bin_run_node_values(rule, values);
    array[int] of int: run = seq_bin_node_lengths(rule, values);
    array[int] of int: tie = seq_bin_node_ties(rule, values);
    set of int: ripe = seq_bin_ripe_nodes(rule, values);
    set of int: last = seq_bin_last_nodes(rule, values);
    array[int, int] of int: closed = seq_bin_closed_costs(rule);
    array[int, int] of int: open = seq_bin_open_costs(rule);
    int: shift = seq_bin_node_shift(rule);
    int: after = length(value) + 1;
  } in
  seq_bin_cost_rule(array2d(1..after, 1..after, [
    if j = after then seq_bin_forbidden
    elseif k = tie[j] then -shift
    elseif if k = after then j in last else j in ripe /\ run[k] = 1 /\ value[j] != value[k] endif
    then
      let {
        int: r = seq_bin_row(rule, value[j]);
        int: c = min(abs(run[j]), seq_bin_columns(rule));
      } in
      if run[j] < 0 \/ (k = after /\ seq_bin_open_end(rule)) then open[r, c] else closed[r, c] endif
      - shift
    else seq_bin_forbidden
    endif | j, k in 1..after]), 0);

% The nodes that each position may have, and the last node.
function array[int] of set of int: seq_bin_run_node_domains(
  array[int] of int: rule, array[int] of set of int: domain
) =
  let {
    set of int: values = array_union(domain);
    array[int] of int: value = seq_bin_run_node_values(rule, values);
    array[int] of int: run = seq_bin_node_lengths(rule, values);
    set of int: last = seq_bin_last_nodes(rule, values);
    int: first = if seq_bin_open_start(rule) then -1 else 1 endif;
  } in
  [ { k | k in if i < length(domain) then index_set(value) else last endif
      where value[k] in domain[i] /\ (i > 1 \/ run[k] = first)}
  | i in index_set(domain)] ++ [{length(value) + 1}];

% --- The automaton of the limits, which is GAC unless x is a ring

% The entries of its table.
function int: seq_bin_automaton_size(array[int] of int: rule, array[int] of set of int: domain) =
  if seq_bin_bounded(domain) then
    let { set of int: values = array_union(domain) } in
    seq_bin_run_nodes(seq_bin_limits(rule), values) * min(card(values), 100000)
  else seq_bin_largest
  endif;

predicate seq_bin_length_automaton(
  array[int] of var int: x, array[int] of int: whole, array[int] of set of int: domain
) =
  let {
    array[int] of int: rule = seq_bin_limits(whole);
    set of int: values = array_union(domain);
    int: start = seq_bin_run_nodes(rule, values) + 1;
    set of int: last = seq_bin_last_nodes(rule, values);
  } in
  if last = {} then false
  else
    regular([seq_bin_place(x[i], values) | i in seq_bin_unrolled(whole)], start, card(values),
      seq_bin_length_table(rule, values), start, last)
  endif;

% A row for each node, and one for the start.
function array[int, int] of int: seq_bin_length_table(array[int] of int: rule, set of int: values)
  :: cache_result =
  let {
    array[int] of int: symbol = [v | v in values];
    array[int] of int: value = seq_bin_run_node_values(rule, values);
    array[int] of int: tie = seq_bin_node_ties(rule, values);
    set of int: ripe = seq_bin_ripe_nodes(rule, values);
    array[int] of int: top = [seq_bin_tops(rule)[seq_bin_row(rule, v)] | v in values];
    array[int] of int: entry =
      [(1 + sum(u in value)(u < symbol[s])) * bool2int(top[s] > 0) | s in index_set(symbol)];
  } in
  array2d(1..length(value) + 1, index_set(symbol),
    [ if symbol[s] = value[k] then tie[k] elseif k in ripe then entry[s] else 0 endif
    | k in index_set(value), s in index_set(symbol)] ++
    [entry[s] + top[s] * bool2int(seq_bin_open_start(rule)) | s in index_set(symbol)]);
