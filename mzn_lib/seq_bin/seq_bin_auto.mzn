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

% Beside each threshold is the time that one call of that size takes to compile on MiniZinc 2.6.4.
int: seq_bin_small_table = 8000;         % m * d * d, for "regular": 17 ms
int: seq_bin_short_sequence = 32;        % with a small table, it pays even if no window shows it
int: seq_bin_small_slack = 10000;        % m * d, for the slack automaton: 0.16 s
int: seq_bin_most_slack = 7;             % its table grows with this, and with d * d
int: seq_bin_small_paths = 100000;       % pairs of values, for "cuts" with costs: 0.5 s
int: seq_bin_small_flow = 10000;         % variables, with their linear constraints: 3 s
int: seq_bin_small_node_flow = 30000;    % the same on nodes, where most arcs are forbidden: 1 s
int: seq_bin_small_node_table = 12000;   % entries, for "regular" on nodes: 14 ms
int: seq_bin_narrow_domain = 100;        % values, for starts of each over 50 positions: 1.6 s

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
    if seq_bin_cost_cuts_size(domain, rule) > seq_bin_small_paths then seq_bin_sum(n, base, x, rule)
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
      bool: propagation = seq_bin_solver = "propagation";
    } in
    if seq_bin_solver = "mip" then
      if (tight \/ not seq_bin_by_zones(rule)) /\
        seq_bin_flow_size(domain, rule) <= seq_bin_small_flow
      then seq_bin_flow(n, base, x, rule, domain)
      else seq_bin_sum(n, base, x, rule)
      endif
    elseif d > 1 /\ m * d * d <= seq_bin_small_table /\
      if propagation then tight \/ m <= seq_bin_short_sequence
      else tight /\ seq_bin_solver = "unknown"
      endif
    then seq_bin_regular(n, base, x, rule, counted, domain)
    else
      seq_bin_cuts(n, base, x, rule, domain, ends) /\
      % Its table must not take longer than the sequence does.
      if propagation /\ tight /\ d * d <= 20 * m /\ m * d <= seq_bin_small_slack /\
        min(counted) <= card(ends) + seq_bin_most_slack
      then seq_bin_slack(n - base, x, values, rule, ends, seq_bin_most_slack)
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
      set of int: values = array_union(domain);
      string: chosen =
        if seq_bin_is_level(domain) then "sum"
        elseif not seq_bin_few_nodes(seq_bin_nodes(machine, values), length(x)) then "sum"
        else
          seq_bin_node_choice(
            counted, seq_bin_node_domains(machine, domain), seq_bin_node_rule(machine, values), 0)
        endif;
    } in
    if chosen != "sum" then seq_bin_state_node_encoding(n, x, machine, counted, domain, chosen)
    elseif seq_bin_solver = "mip" then seq_bin_state_flags(n, x, machine)
    else seq_bin_state_sum(n, x, machine)
    endif
  endif;

predicate seq_bin_auto_runs(
  var int: total, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: domain
) =
  if not seq_bin_bounded(domain) then seq_bin_plain_runs(total, x, rule, domain)
  elseif seq_bin_solver = "mip" then
    if sum(seq_bin_sizes(domain)) <= seq_bin_narrow_domain * length(x) /\
      seq_bin_run_flow_size(rule, domain) <= seq_bin_largest_run_flow
    then seq_bin_run_flow(total, x, rule, domain)
    else
      let { array[int] of var int: y = seq_bin_copies(x) } in
      if seq_bin_has_limits(rule) then seq_bin_length_windows(y, rule, domain, false) endif /\
      total = seq_bin_run_prices(y, rule)
    endif
  else
    let {
      set of int: values = array_union(domain);
      set of int: totals = dom(total) intersect seq_bin_run_totals(rule);
      string: chosen =
        if not seq_bin_counts_runs(rule) then "sum"
        elseif not seq_bin_few_nodes(seq_bin_run_nodes(rule, values), length(x)) then "sum"
        else
          seq_bin_node_choice(totals, seq_bin_run_node_domains(rule, domain),
            seq_bin_run_node_rule(rule, values), 1)
        endif;
    } in
    if chosen = "sum" then seq_bin_plain_runs(total, x, rule, domain)
    else seq_bin_run_node_encoding(total, x, rule, totals, domain, chosen)
    endif
  endif;

% Whether their table compiles in about the time that the sequence does: 0.1 s for 100 of each.
test seq_bin_few_nodes(int: nodes, int: m) =
  nodes in 1..10000 /\ nodes * nodes <= 1000 + 100 * m;

% The encoding for a count on nodes, of which `sure` pairs are counted whatever x is.
function string: seq_bin_node_choice(
  set of int: counted, array[int] of set of int: nodes, array[int] of int: rule, int: sure
) =
  if exists(each in nodes)(each = {}) then "sum"
  elseif card(seq_bin_chain_ends(nodes, rule)) <= 1 + sure then "sum"
  elseif seq_bin_solver = "mip" then
    if seq_bin_flow_size(nodes, rule) <= seq_bin_small_node_flow then "flow" else "sum" endif
  elseif seq_bin_solver = "learning" then "cuts"
  elseif seq_bin_regular_size(counted, nodes, rule) <= seq_bin_small_node_table then "regular"
  else "cuts"
  endif;
