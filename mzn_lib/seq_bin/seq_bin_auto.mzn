% The encoding "auto". docs/encodings.md gives the reasons. The solver seqbin replaces this file.

include "seq_bin_cost_cuts.mzn";
include "seq_bin_cuts.mzn";
include "seq_bin_flow.mzn";
include "seq_bin_machine.mzn";
include "seq_bin_node_encodings.mzn";
include "seq_bin_regular.mzn";
include "seq_bin_run_flow.mzn";
include "seq_bin_run_nodes.mzn";
include "seq_bin_run_sums.mzn";
include "seq_bin_run_windows.mzn";
include "seq_bin_slack.mzn";
include "seq_bin_solver.mzn";
include "seq_bin_sparse.mzn";
include "seq_bin_state_sums.mzn";
include "seq_bin_sum.mzn";
include "seq_bin_values.mzn";
include "seq_bin_windows.mzn";

predicate seq_bin_auto(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  if if seq_bin_solver = "mip" /\ not seq_bin_by_zones(rule)
    then seq_bin_exceptions(rule) <= card(seq_bin_listed(rule))
    else false
    endif
  then seq_bin_by_exceptions(n, base, x, rule, domain)
  elseif seq_bin_priced(rule) then
    if seq_bin_cost_cuts_size(domain, rule) > 100000 then seq_bin_sum(n, base, x, rule)
    elseif seq_bin_solver = "mip" then seq_bin_flow(n, base, x, rule, domain)
    else seq_bin_cost_cuts(n, base, x, rule, counted, domain)
    endif
  elseif not seq_bin_bounded(domain) \/ not ({0, 1} subset seq_bin_costs(rule)) then
    seq_bin_sum(n, base, x, rule)
  else
    let {
      int: m = length(x);
      set of int: values = array_union(domain);
      int: d = min(card(values), 10000);
      set of int: ends = seq_bin_chain_ends(domain, rule);
      bool: tight = card(ends) > 1;
      bool: mip = seq_bin_solver = "mip";
      bool: propagation = seq_bin_solver = "propagation";
    } in
    if mip /\ (tight \/ not seq_bin_by_zones(rule)) /\ seq_bin_flow_size(domain, rule) <= 10000 then
      seq_bin_flow(n, base, x, rule, domain)
    elseif mip then seq_bin_sum(n, base, x, rule)
    elseif d > 1 /\ m * d * d <= 8000 /\
      if propagation then tight \/ m <= 32 else tight /\ seq_bin_solver = "unknown" endif
    then seq_bin_regular(n, base, x, rule, counted, domain)
    else
      seq_bin_cuts(n, base, x, rule, domain, ends) /\
      if propagation /\ tight /\ d * d <= 20 * m /\ m * d <= 10000 /\
        min(counted) <= card(ends) + 7
      then seq_bin_slack(n - base, x, values, rule, ends, 7)
      else true
      endif
    endif
  endif;

predicate seq_bin_auto_states(
  var int: n, array[int] of var int: x, array[int] of int: machine, set of int: counted,
  array[int] of set of int: domain
) =
  let {
    string: chosen =
      if not seq_bin_bounded(domain) then "sum"
      elseif seq_bin_is_level(domain) then "sum"
      elseif not seq_bin_few_nodes(seq_bin_nodes(machine, array_union(domain)), length(x)) then "sum"
      else
        seq_bin_node_choice(counted, seq_bin_node_domains(machine, domain),
          seq_bin_node_rule(machine, array_union(domain)), 0)
      endif;
  } in
  if chosen = "sum" /\ seq_bin_solver = "mip" /\ seq_bin_bounded(domain) then
    seq_bin_state_flags(n, x, machine)
  elseif chosen = "sum" then seq_bin_state_sum(n, x, machine)
  else seq_bin_state_node_encoding(n, x, machine, counted, domain, chosen)
  endif;

predicate seq_bin_auto_runs(
  var int: total, array[int] of var int: x, array[int] of int: rule, array[int] of set of int: domain
) =
  if not seq_bin_bounded(domain) then seq_bin_plain_runs(total, x, rule, domain)
  elseif seq_bin_solver = "mip" then
    if sum(seq_bin_sizes(domain)) <= 100 * length(x) /\ seq_bin_run_flow_size(rule, domain) <= 10000000
    then seq_bin_run_flow(total, x, rule, domain)
    else
      if seq_bin_has_limits(rule) then seq_bin_length_windows(x, rule, domain, false) endif /\
      total = seq_bin_run_prices(x, rule)
    endif
  else
    let {
      set of int: values = array_union(domain);
      set of int: totals = dom(total) intersect seq_bin_run_totals(rule);
      string: chosen =
        if seq_bin_counts_runs(rule) /\ seq_bin_few_nodes(seq_bin_run_nodes(rule, values), length(x))
        then
          seq_bin_node_choice(totals, seq_bin_run_node_domains(rule, domain),
            seq_bin_run_node_rule(rule, values), 1)
        else "sum"
        endif;
    } in
    if chosen = "sum" then seq_bin_plain_runs(total, x, rule, domain)
    else seq_bin_run_node_encoding(total, x, rule, totals, domain, chosen)
    endif
  endif;

% Whether their table compiles in about the time that the sequence does.
test seq_bin_few_nodes(int: nodes, int: m) = 0 < nodes /\ nodes <= 10000 /\ nodes * nodes <= 1000 + 100 * m;

% The encoding for a count on nodes, of which `sure` pairs are counted whatever x is.
function string: seq_bin_node_choice(
  set of int: counted, array[int] of set of int: nodes, array[int] of int: rule, int: sure
) =
  if exists(each in nodes)(each = {}) then "sum"
  elseif card(seq_bin_chain_ends(nodes, rule)) <= 1 + sure then "sum"
  elseif seq_bin_solver = "mip" then
    if seq_bin_flow_size(nodes, rule) <= 30000 then "flow" else "sum" endif
  elseif seq_bin_solver != "learning" /\ seq_bin_regular_size(counted, nodes, rule) <= 12000
  then "regular"
  else "cuts"
  endif;
