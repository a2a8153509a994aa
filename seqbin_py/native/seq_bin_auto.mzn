% The solver seqbin puts this in place of the library's file: "auto" is its propagators.

include "seq_bin_machine.mzn";
include "seq_bin_rule.mzn";
include "seq_bin_run_rule.mzn";
include "seq_bin_run_sums.mzn";
include "seq_bin_state_sums.mzn";
include "seq_bin_sum.mzn";
include "seq_bin_values.mzn";

test seq_bin_gecode_reads(array[int] of int: numbers) =
  max(max(numbers), -min(numbers)) <= pow(2, 31) - 2;

% The propagators for turns and runs list the domains at every node. This many steps of one sweep
% take some milliseconds.
int: seq_bin_native_steps = 2000000;

predicate seq_bin_native(var int: n, int: base, array[int] of var int: x, array[int] of int: rule);

predicate seq_bin_auto(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  if seq_bin_gecode_reads([max(rule), base]) then seq_bin_native(n, base, x, rule)
  else seq_bin_sum(n, base, x, rule)
  endif;

predicate seq_bin_native_states(var int: n, array[int] of var int: x, array[int] of int: machine);

predicate seq_bin_auto_states(
  var int: n, array[int] of var int: x, array[int] of int: machine, set of int: counted,
  array[int] of set of int: domain
) =
  if not seq_bin_bounded(domain) then seq_bin_state_sum(n, x, machine)
  elseif 2 * sum(seq_bin_sizes(domain)) * seq_bin_states(machine) <= seq_bin_native_steps then
    seq_bin_native_states(n, x, machine)
  else seq_bin_state_sum(n, x, machine)
  endif;

predicate seq_bin_native_runs(var int: total, array[int] of var int: x, array[int] of int: rule);

predicate seq_bin_auto_runs(
  var int: total, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: domain
) =
  if not seq_bin_bounded(domain) then seq_bin_plain_runs(total, x, rule, domain)
  elseif seq_bin_gecode_reads(rule) /\ seq_bin_native_runs_pay(dom(total), rule, domain) then
    seq_bin_native_runs(total, x, rule)
  else seq_bin_plain_runs(total, x, rule, domain)
  endif;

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
