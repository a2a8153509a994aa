% A machine under the encodings of a rule, which see it as a sequence of nodes.

include "seq_bin_cuts.mzn";
include "seq_bin_dp.mzn";
include "seq_bin_flow.mzn";
include "seq_bin_machine.mzn";
include "seq_bin_regular.mzn";
include "seq_bin_state_sums.mzn";
include "seq_bin_windows.mzn";

% The windows come from the nodes, but only the plain counts are posted.
predicate seq_bin_state_cuts(
  var int: n, array[int] of var int: x, array[int] of int: machine, set of int: values,
  array[int] of set of int: nodes, set of int: chain_ends
) =
  seq_bin_firm_lengths(x, machine, values) /\
  seq_bin_counters(n, seq_bin_base(machine), seq_bin_state_counts(x, machine),
    seq_bin_node_rule(machine, values), nodes, chain_ends);

% "flow", "dp" or "regular". x decides the nodes, so GAC on them is GAC on x.
predicate seq_bin_on_nodes(
  var int: n, array[int] of var int: x, array[int] of int: machine, set of int: counted,
  set of int: values, array[int] of set of int: nodes, string: encoding
) =
  let {
    int: base = seq_bin_base(machine);
    array[int] of int: value = seq_bin_node_values(machine, values);
    array[int] of int: rule = seq_bin_node_rule(machine, values);
    array[int] of var int: node = [let { var nodes[i]: k } in k | i in index_set(x)];
  } in
  forall(i in index_set(x))(array_int_element(node[i], value, x[i])) /\
  if encoding = "flow" then
    seq_bin_flow(n, base, node, rule, nodes) /\
    forall(i in index_set(x), v in {value[k] | k in nodes[i]})(
      bool2int(x[i] = v) = sum(k in nodes[i] where value[k] = v)(node[i] = k))
  elseif encoding = "dp" then seq_bin_dp(n, base, node, rule, counted, nodes)
  else seq_bin_regular(n, base, node, rule, counted, nodes)
  endif;
