% Runs and turns under the encodings of a rule on pairs, which see a sequence of nodes. A node is a
% value with a state, such as the length of its run so far.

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
