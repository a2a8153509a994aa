% The solver seqbin puts this in place of the library's file: "auto" is its propagator.

include "seq_bin_rule.mzn";
include "seq_bin_sum.mzn";

predicate seq_bin_native(var int: n, int: base, array[int] of var int: x, array[int] of int: rule);

predicate seq_bin_auto(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  if max(max(rule), abs(base)) <= 2147483646 then seq_bin_native(n, base, x, rule)
  else seq_bin_sum(n, base, x, rule)  % Gecode cannot read such numbers
  endif;
