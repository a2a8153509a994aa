include "fzn_smooth.mzn";
include "fzn_smooth_reif.mzn";
include "seq_bin/seq_bin_arguments.mzn";
include "seq_bin/seq_bin_encodings.mzn";

/** @group globals.counting
  \a n is the number of consecutive pairs of \a x that differ by more than \a tolerance (>= 0).
*/
predicate smooth(var int: n, int: tolerance, array[$$I] of var $$E: x) =
  smooth(n, tolerance, x, "auto");

/** @group globals.counting
  As above, with \a encoding one of "auto", "sum", "cuts", "flow", "dp" and "regular".
*/
predicate smooth(var int: n, int: tolerance, array[$$I] of var $$E: x, string: encoding) =
  let {
    int: t = seq_bin_checked_tolerance(tolerance);
    string: chosen = seq_bin_resolved(encoding);
  } in
  if length(x) <= 1 then n = 0
  elseif chosen = "auto" then fzn_smooth(n, t, array1d(x))
  else seq_bin_encode(n, 0, array1d(x), seq_bin_smooth_rule(t), chosen)
  endif;

/** @group globals.counting
  The number of consecutive pairs of \a x that differ by more than \a tolerance (>= 0).
*/
function var int: smooth(int: tolerance, array[$$I] of var $$E: x) = smooth(tolerance, x, "auto");

function var int: smooth(int: tolerance, array[$$I] of var $$E: x, string: encoding)
  :: promise_total =
  let { var 0..max(0, length(x) - 1): n; constraint smooth(n, tolerance, x, encoding) } in n;

% On constants the result is a constant, so that output items and parameters can use it.
function int: smooth(int: tolerance, array[$$I] of $$E: x) =
  seq_bin_constant_count(array1d(x), seq_bin_smooth_rule(seq_bin_checked_tolerance(tolerance)));

function int: smooth(int: tolerance, array[$$I] of $$E: x, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in smooth(tolerance, x);
