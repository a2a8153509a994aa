include "fzn_increasing_nvalue.mzn";
include "fzn_increasing_nvalue_reif.mzn";
include "seq_bin/seq_bin_encodings.mzn";

/** @group globals.counting
  \a x never decreases, and \a n is its number of distinct values.
*/
predicate increasing_nvalue(var int: n, array[$$I] of var $$E: x) = increasing_nvalue(n, x, "auto");

/** @group globals.counting
  As above, with \a encoding one of "auto", "sum", "cuts", "flow", "dp" and "regular".
*/
predicate increasing_nvalue(var int: n, array[$$I] of var $$E: x, string: encoding) =
  let { string: chosen = seq_bin_resolved(encoding) } in
  if length(x) <= 1 then n = length(x)
  elseif chosen != "auto" then seq_bin_call(n, 1, array1d(x), seq_bin_increasing_rule(), chosen)
  elseif mzn_in_root_context(n) then fzn_increasing_nvalue(n, array1d(x))
  else seq_bin_reified(fzn_increasing_nvalue(n, array1d(x)))
  endif;
