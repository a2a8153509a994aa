% The encoding "auto". docs/encodings.md gives the reasons. The solver seqbin replaces this file.

include "seq_bin_cost_cuts.mzn";
include "seq_bin_cuts.mzn";
include "seq_bin_flow.mzn";
include "seq_bin_machine.mzn";
include "seq_bin_node_encodings.mzn";
include "seq_bin_regular.mzn";
include "seq_bin_slack.mzn";
include "seq_bin_solver.mzn";
include "seq_bin_state_sums.mzn";
include "seq_bin_sum.mzn";
include "seq_bin_values.mzn";
include "seq_bin_windows.mzn";

predicate seq_bin_auto(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  if seq_bin_priced(rule) then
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
  if not seq_bin_bounded(domain) then seq_bin_state_sum(n, x, machine)
  else
    let {
      int: m = length(x);
      set of int: values = array_union(domain);
      int: size = min(seq_bin_nodes(machine, values), 10000);
      bool: level = not seq_bin_counts_runs(machine) /\ seq_bin_is_level(domain);
    } in
    if size = 0 then false
    elseif level \/ size * size > 1000 + 100 * m then seq_bin_firm_sum(n, x, machine, values)
    else
      let {
        array[int] of set of int: nodes = seq_bin_node_domains(machine, domain);
        array[int] of int: rule = seq_bin_node_rule(machine, values);
        set of int: ends = seq_bin_chain_ends(nodes, rule);
        bool: mip = seq_bin_solver = "mip";
      } in
      if exists(each in nodes)(each = {}) then false
      elseif card(ends) <= 1 then seq_bin_firm_sum(n, x, machine, values)
      elseif mip /\ seq_bin_flow_size(nodes, rule) <= 30000 then
        seq_bin_on_nodes(n, x, machine, counted, values, nodes, "flow")
      elseif mip then seq_bin_firm_sum(n, x, machine, values)
      elseif seq_bin_solver != "learning" /\ seq_bin_regular_size(counted, nodes, rule) <= 12000
      then seq_bin_on_nodes(n, x, machine, counted, values, nodes, "regular")
      else seq_bin_state_cuts(n, x, machine, values, nodes, ends)
      endif
    endif
  endif;
