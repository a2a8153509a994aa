% Posts a run rule under an encoding, as seq_bin_pair_calls.mzn does a rule on pairs. x is indexed
% from 1, and is not empty.

% In any context.
predicate seq_bin_call_runs(
  var int: total, array[int] of var int: x, array[int] of int: rule, string: encoding
) =
  if mzn_in_root_context(total) then seq_bin_encode_runs(total, x, rule, encoding)
  else seq_bin_reified(seq_bin_encode_runs(total, x, rule, encoding))
  endif;

predicate seq_bin_encode_runs(
  var int: total, array[int] of var int: x, array[int] of int: rule, string: encoding
) =
  if not seq_bin_has_limits(rule) /\ not seq_bin_has_costs(rule) then total = 0
  elseif length(x) = 1 \/ encoding = "sum" then
    total in seq_bin_run_totals(rule) /\ seq_bin_run_sum(total, x, rule)
  elseif not seq_bin_has_limits(rule) /\ seq_bin_counts_runs(rule) /\
    not seq_bin_by_starts(encoding)
  then seq_bin_encode(total, 1, x, seq_bin_change_rule(seq_bin_named("!=")), encoding)
  else
    let {
      constraint total in seq_bin_run_totals(rule);
      array[int] of set of int: domain = [dom(y) | y in x];
      constraint seq_bin_require_room(encoding,
        if seq_bin_bounded(domain) then seq_bin_run_overflow(dom(total), domain, rule, encoding)
        else ""
        endif);
      var bool: late;
      constraint late <-> seq_bin_build_runs(total, x, rule, encoding);
    } in late
  endif;

% Every sequence has a total, so only the limits and the comparison are reified.
predicate seq_bin_encode_runs_reif(
  var int: total, array[int] of var int: x, array[int] of int: rule, string: encoding, var bool: r
) =
  let {
    array[int] of int: costs = seq_bin_without_limits(rule);
    var seq_bin_run_totals(costs): paid;
  } in
  seq_bin_encode_runs(paid, x, costs, encoding) /\
  array_bool_and([
    seq_bin_copy(total) = paid,
    if seq_bin_has_limits(rule) then seq_bin_lengths(seq_bin_copies(x), rule) else true endif], r);

predicate seq_bin_build_runs(
  var int: total, array[int] of var int: x, array[int] of int: rule, string: encoding
) =
  let {
    array[int] of set of int: domain = [dom(y) | y in x];
    set of int: totals = dom(total) intersect seq_bin_run_totals(rule);
  } in
  if totals = {} then false
  else
    let { set of int: listed = if seq_bin_bounded([totals]) then totals else {} endif } in
    forall(key in {seq_bin_pass_key(listed, domain)})(
      if encoding = "auto" then seq_bin_auto_runs(total, x, rule, domain)
      elseif not seq_bin_bounded(domain) then seq_bin_run_sum(total, x, rule)
      elseif seq_bin_run_overflow(totals, domain, rule, encoding) != "" then
        seq_bin_run_sum(total, x, rule)
      elseif encoding = "flow" then seq_bin_run_flow(total, x, rule, domain)
      elseif seq_bin_runs_on_nodes(rule, encoding) then
        seq_bin_run_node_encoding(total, x, rule, totals, domain, encoding)
      elseif encoding = "cuts" then
        seq_bin_inequalities_and_prices(total, seq_bin_copies(x), rule, domain)
      else
        let { array[int] of var int: y = seq_bin_copies(x) } in
        if seq_bin_has_limits(rule) then seq_bin_length_automaton(y, rule, domain) endif /\
        total = seq_bin_run_prices(y, rule)
      endif)
  endif;

predicate seq_bin_build_runs_reif(
  var int: total, array[int] of var int: x, array[int] of int: rule, string: encoding, var bool: r
) = seq_bin_never_reified();

test seq_bin_runs_on_nodes(array[int] of int: rule, string: encoding) =
  if encoding = "cuts" then seq_bin_counts_runs(rule)
  else seq_bin_has_costs(rule) /\ not seq_bin_is_ring(rule)
  endif;

% By how much an encoding passes its limit, in words; "" if it does not.
function string: seq_bin_run_overflow(
  set of int: totals, array[int] of set of int: domain, array[int] of int: rule, string: encoding
) =
  if encoding = "auto" then ""
  elseif encoding = "flow" then
    seq_bin_overflow(seq_bin_run_flow_size(rule, domain), seq_bin_largest_run_flow, "variables")
  elseif seq_bin_runs_on_nodes(rule, encoding) then
    let { set of int: values = array_union(domain); int: size = seq_bin_run_nodes(rule, values) } in
    if size = 0 \/ size > 1000 \/ encoding = "cuts" then
      seq_bin_overflow(size, 1000, "pairs of a value and a state")
    else
      let {
        array[int] of set of int: nodes = seq_bin_run_node_domains(rule, domain);
        array[int] of int: on_nodes = seq_bin_run_node_rule(rule, values);
        set of int: counted = seq_bin_counted(
          totals, length(domain) * seq_bin_node_shift(rule), length(nodes), on_nodes);
      } in
      if counted = {} \/ exists(each in nodes)(each = {}) then ""
      else seq_bin_overflow(counted, nodes, on_nodes, encoding)
      endif
    endif
  elseif encoding = "cuts" \/ not seq_bin_has_limits(rule) then ""
  else seq_bin_overflow(seq_bin_automaton_size(rule, domain), 20000000, "table entries")
  endif;

% n is the number of runs of v. Every sequence has one, so this is for root context.
predicate seq_bin_encode_run_count(var int: n, array[int] of var int: x, int: v, string: encoding) =
  if seq_bin_by_starts(encoding) then
    let { var bool: late; constraint late <-> seq_bin_count_starts(n, x, v) } in late
  else
    seq_bin_encode(
      n, 0, [0] ++ [bool2int(y = v) | y in x], seq_bin_change_rule(seq_bin_named("<")), encoding)
  endif;

predicate seq_bin_count_starts(var int: n, array[int] of var int: x, int: v) =
  let { array[int] of set of int: domain = [dom(y) | y in x] } in
  forall(key in {seq_bin_pass_key({}, domain)})(
    n = sum(seq_bin_run_starts(x, domain, seq_bin_on(x, domain, v), v)));

predicate seq_bin_count_starts_reif(var int: n, array[int] of var int: x, int: v, var bool: r) =
  seq_bin_never_reified();

% "cuts" is only for the number of runs. Its windows come from the nodes.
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
