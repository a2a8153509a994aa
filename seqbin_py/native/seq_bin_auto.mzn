% The solver seqbin puts this in place of the library's file: "auto" is its propagators.

include "seq_bin_machine.mzn";
include "seq_bin_rule.mzn";
include "seq_bin_state_sums.mzn";
include "seq_bin_sum.mzn";
include "seq_bin_values.mzn";

predicate seq_bin_native(var int: n, int: base, array[int] of var int: x, array[int] of int: rule);

predicate seq_bin_auto(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  if max(max(rule), abs(base)) <= 2147483646 then seq_bin_native(n, base, x, rule)
  else seq_bin_sum(n, base, x, rule)  % Gecode cannot read such numbers
  endif;

predicate seq_bin_native_states(var int: n, array[int] of var int: x, array[int] of int: machine);

predicate seq_bin_auto_states(
  var int: n, array[int] of var int: x, array[int] of int: machine, set of int: counted,
  array[int] of set of int: domain
) =
  let { int: words = if seq_bin_counts_runs(machine) then max(counted) div 64 + 1 else 2 endif } in
  if not seq_bin_bounded(domain) then seq_bin_state_sum(n, x, machine)
  elseif sum(seq_bin_sizes(domain)) <= 2000000 div seq_bin_states(machine) div words then
    seq_bin_native_states(n, x, machine)
  else seq_bin_firm_sum(n, x, machine, array_union(domain))
  endif;
