% What "auto" chooses for a rule on pairs. docs/encodings.md has a summary.

% Beside each threshold is the time that one call of that size takes to compile on MiniZinc 2.6.4.
int: seq_bin_small_table = 8000;         % m * d * d, for "regular": 17 ms
int: seq_bin_short_sequence = 32;        % with a small table, it pays even if no window shows it
int: seq_bin_small_slack = 10000;        % m * d, for the slack automaton: 0.16 s
int: seq_bin_most_slack = 7;             % its table grows with this, and with d * d
int: seq_bin_small_paths = 100000;       % pairs of values, for "cuts" with costs: 0.5 s
int: seq_bin_small_flow = 10000;         % variables, with their linear constraints: 3 s
int: seq_bin_small_node_flow = 30000;    % the same on nodes, where most arcs are forbidden: 1 s
int: seq_bin_small_node_table = 12000;   % entries, for "regular" on nodes: 14 ms

% CP-SAT has a linear relaxation too. It pays for runs and costs, and not for plain counts.
bool: seq_bin_relaxes = seq_bin_solver = "mip" \/ seq_bin_solver = "cp-sat";

predicate seq_bin_auto(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  if if counted = {0} /\ seq_bin_bounded(domain) then seq_bin_is_easy_to_ban(rule) else false endif
  then seq_bin_ban(x, rule, domain)
  elseif seq_bin_solver != "mip" /\ seq_bin_sum_suffices(domain, rule) then
    seq_bin_sum(n, base, x, rule)
  elseif seq_bin_solver = "native" then
    if seq_bin_gecode_reads([max(rule), base]) then seq_bin_native(n, base, x, rule)
    else seq_bin_sum(n, base, x, rule)
    endif
  elseif if seq_bin_relaxes /\ not seq_bin_by_comparison(rule)
    then seq_bin_exceptions(rule) <= card(seq_bin_listed(rule))
    else false
    endif
  then seq_bin_by_exceptions(n, base, x, rule, domain)
  elseif seq_bin_priced(rule) then
    if seq_bin_cost_cuts_size(domain, rule) > seq_bin_small_paths then seq_bin_sum(n, base, x, rule)
    elseif seq_bin_relaxes then seq_bin_flow(n, base, x, rule, domain)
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
      if (tight \/ not seq_bin_by_comparison(rule)) /\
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

% Each distinct row of a table takes a clause at every position. Past this many, the other
% encodings' one look-up for each position is far smaller.
int: seq_bin_few_rows = 8;

% Whether seq_bin_ban suits the rule.
test seq_bin_is_easy_to_ban(array[int] of int: rule) =
  if seq_bin_by_comparison(rule) \/ seq_bin_solver = "mip" then true
  else length(seq_bin_banned_sets(rule)) <= seq_bin_few_rows
  endif;

% On rows of 9 Booleans, an automaton searched the same tree as the sum, in 4 times as long.
int: seq_bin_short_row = 16;

% Whether x is a short row of two values or looks like a permutation, and is free but for its ends.
% The model's other constraints do the pruning there, and any more would only slow each node.
test seq_bin_sum_suffices(array[int] of set of int: domain, array[int] of int: rule) =
  let { int: m = length(domain); set of int: values = array_union(domain) } in
  if seq_bin_bounded(domain) /\ m > 2 /\ not seq_bin_forbids(rule) then
    forall(i in 2..m - 1)(domain[i] = values) /\ domain[1] intersect domain[m] != {} /\
    if card(values) <= 2 then m <= seq_bin_short_row else m - card(values) in 0..1 endif
  else false
  endif;

% Whether a flow carries the last value past absent entries. If not, they repeat their neighbours.
test seq_bin_auto_carries(array[int] of int: rule) =
  seq_bin_relaxes /\ not seq_bin_by_comparison(rule);

% --- The native solver

predicate seq_bin_native(var int: n, int: base, array[int] of var int: x, array[int] of int: rule);

test seq_bin_gecode_reads(array[int] of int: numbers) =
  max(max(numbers), -min(numbers)) <= pow(2, 31) - 2;

% Its propagators for turns and runs list the domains at every node. This many steps of one sweep
% take some milliseconds.
int: seq_bin_native_steps = 2000000;

% --- A count on the nodes of runs or turns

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
  elseif seq_bin_solver = "learning" \/ seq_bin_solver = "cp-sat" then "cuts"
  elseif seq_bin_regular_size(counted, nodes, rule) <= seq_bin_small_node_table then "regular"
  else "cuts"
  endif;
