% A machine or a run rule under the encodings of a rule on pairs, which see a sequence of nodes.

include "seq_bin_cuts.mzn";
include "seq_bin_dp.mzn";
include "seq_bin_flow.mzn";
include "seq_bin_machine.mzn";
include "seq_bin_regular.mzn";
include "seq_bin_run_nodes.mzn";
include "seq_bin_run_sums.mzn";
include "seq_bin_state_sums.mzn";
include "seq_bin_windows.mzn";

% Under "cuts" the windows come from the nodes, but only the plain counts are posted.
predicate seq_bin_state_node_encoding(
  var int: n, array[int] of var int: x, array[int] of int: machine, set of int: counted,
  array[int] of set of int: domain, string: encoding
) =
  let {
    set of int: values = array_union(domain);
    array[int] of set of int: nodes = seq_bin_node_domains(machine, domain);
    array[int] of int: rule = seq_bin_node_rule(machine, values);
  } in
  if encoding = "cuts" then
    seq_bin_counters(n, 0, seq_bin_state_counts(seq_bin_copies(x), machine), rule, nodes,
      seq_bin_chain_ends(nodes, rule))
  else
    seq_bin_on_nodes(n, 0, x, seq_bin_node_values(machine, values), rule, counted, nodes, encoding)
  endif;

% The same for runs. "cuts" is only for their number.
predicate seq_bin_run_node_encoding(
  var int: total, array[int] of var int: x, array[int] of int: runs, set of int: totals,
  array[int] of set of int: domain, string: encoding
) =
  let {
    set of int: values = array_union(domain);
    array[int] of set of int: nodes = seq_bin_run_node_domains(runs, domain);
    array[int] of int: rule = seq_bin_run_node_rule(runs, values);
    int: base = length(x) * seq_bin_node_shift(runs);
    set of int: counted = seq_bin_counted(totals, base, length(nodes), rule);
  } in
  if counted = {} \/ exists(each in nodes)(each = {}) then false
  elseif encoding = "cuts" then
    let { array[int] of var int: y = seq_bin_copies(x) } in
    seq_bin_firm_lengths(y, runs, domain) /\
    seq_bin_counters(total, 0, [y[i - 1] != y[i] | i in 2..length(x)] ++ [true], rule, nodes,
      seq_bin_chain_ends(nodes, rule))
  else
    seq_bin_on_nodes(
      total, base, x, seq_bin_run_node_values(runs, values), rule, counted, nodes, encoding)
  endif;

% "flow", "dp" or "regular". x decides the nodes, so GAC on them is GAC on x.
predicate seq_bin_on_nodes(
  var int: count, int: base, array[int] of var int: given, array[int] of int: value,
  array[int] of int: rule, set of int: counted, array[int] of set of int: nodes, string: encoding
) =
  let {
    var int: n = seq_bin_copy(count);
    array[int] of var int: x = seq_bin_copies(given);
    array[int] of var int: node = [let { var nodes[i]: k } in k | i in index_set(nodes)];
  } in
  forall(i in index_set(x))(array_int_element(node[i], value, x[i])) /\
  if encoding = "flow" then
    seq_bin_flow(n, base, node, rule, nodes) /\
    forall(i in index_set(x), v in {value[k] | k in nodes[i]})(
      bool2int(x[i] = v) = sum(k in nodes[i] where value[k] = v)(node[i] = k))
  elseif seq_bin_is_dp(counted, rule, encoding) then
    seq_bin_dp(n, base, node, rule, counted, nodes)
  else seq_bin_regular(n, base, node, rule, counted, nodes)
  endif;
