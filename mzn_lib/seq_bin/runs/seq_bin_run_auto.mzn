% What "auto" chooses for runs. docs/encodings.md has a summary.

% Values for each position. The starts of so many over 50 positions compile in 1.6 s.
int: seq_bin_narrow_domain = 100;

predicate seq_bin_auto_runs(
  var int: total, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: domain
) =
  if not seq_bin_bounded(domain) then seq_bin_plain_runs(total, x, rule, domain)
  elseif seq_bin_solver = "native" then
    if seq_bin_gecode_reads(rule) /\ seq_bin_native_runs_pay(dom(total), rule, domain)
    then seq_bin_native_runs(total, x, rule)
    else seq_bin_plain_runs(total, x, rule, domain)
    endif
  elseif seq_bin_relaxes then
    if sum(seq_bin_sizes(domain)) <= seq_bin_narrow_domain * length(x) /\
      seq_bin_run_flow_size(rule, domain) <= seq_bin_largest_run_flow
    then seq_bin_run_flow(total, x, rule, domain)
    else seq_bin_inequalities_and_prices(total, seq_bin_copies(x), rule, domain)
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

% Whether the runs are counted by the variables that a flow on the same x has too.
test seq_bin_by_starts(string: encoding) =
  encoding = "flow" \/ (encoding = "auto" /\ seq_bin_relaxes);

% What a good modeller writes for a solver that propagates. In root context.
predicate seq_bin_plain_runs(
  var int: total, array[int] of var int: given, array[int] of int: rule,
  array[int] of set of int: domain
) =
  let { array[int] of var int: x = seq_bin_copies(given) } in
  seq_bin_firm_lengths(x, rule, domain) /\ total = seq_bin_run_prices(x, rule);

% An automaton is GAC, but its table grows with the square of the number of values.
predicate seq_bin_firm_lengths(
  array[int] of var int: x, array[int] of int: rule, array[int] of set of int: domain
) =
  if not seq_bin_has_limits(rule) then true
  elseif seq_bin_automaton_size(rule, domain) <= seq_bin_small_automaton then
    seq_bin_length_automaton(x, rule, domain)
  elseif seq_bin_inequality_terms(rule, domain) <= seq_bin_few_terms * length(x) then
    % Implied, but this way the compiler makes each closed end one variable, over all its values.
    forall(k in 2..min(length(x), min(seq_bin_shortest(rule))) where not seq_bin_is_ring(rule))(
      (seq_bin_open_start(rule) \/ x[k] = x[1]) /\
      (seq_bin_open_end(rule) \/ x[length(x) + 1 - k] = x[length(x)])) /\
    seq_bin_length_inequalities(x, rule, domain, false)
  else seq_bin_lengths(x, rule)
  endif;

% Entries of a table; one of this size compiles in 80 ms.
int: seq_bin_small_automaton = 20000;

% Terms for each position. At this size they compile in 3.4 times as long as a running length.
int: seq_bin_few_terms = 400;

% --- The native solver

predicate seq_bin_native_runs(var int: total, array[int] of var int: x, array[int] of int: rule);

% Where the values are alike, a decomposition costs the same for any number of them.
int: seq_bin_native_alike_values = 64;

% A ring takes a sweep for each way to cut it open, but only until one change is certain.
int: seq_bin_native_ring_sweeps = 25;

test seq_bin_native_runs_pay(
  set of int: totals, array[int] of int: rule, array[int] of set of int: domain
) =
  let {
    int: m = length(domain);
    array[int] of int: size = seq_bin_sizes(domain);
    array[int, int] of int: cost = seq_bin_closed_costs(rule);
    int: lengths = min(m, max(
      [seq_bin_columns(rule)] ++ seq_bin_shortest(rule) ++
      [k | k in seq_bin_longest(rule) where k < m]));
    int: words =
      if min(cost) < 0 \/ max(cost) != 1 then 1
      else max({0} union (totals intersect 0..m)) div 64 + 1
      endif;
    int: cuts = if seq_bin_is_ring(rule) then min(size) * lengths else 1 endif;
    int: most_values = seq_bin_native_steps div lengths div words;
  } in
  (seq_bin_rows(rule) > 1 \/ sum(size) <= seq_bin_native_alike_values * m) /\
  sum(size) <= min(most_values, most_values * seq_bin_native_ring_sweeps div cuts);
