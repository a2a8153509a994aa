include "fzn_smooth.mzn";
include "fzn_smooth_opt.mzn";
include "fzn_smooth_opt_reif.mzn";
include "fzn_smooth_reif.mzn";
include "fzn_smooth_var.mzn";
include "fzn_smooth_var_reif.mzn";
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
  elseif chosen != "auto" then seq_bin_call(n, 0, array1d(x), seq_bin_smooth_rule(t), chosen)
  elseif mzn_in_root_context(n) then fzn_smooth(n, t, array1d(x))
  else seq_bin_reified(fzn_smooth(n, t, array1d(x)))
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

% --- On optional values

/** @group globals.counting
  As \p smooth on the entries of \a x that occur: absent ones are skipped.
*/
predicate smooth(var int: n, int: tolerance, array[$$I] of var opt $$E: x) =
  smooth(n, tolerance, x, "auto");

predicate smooth(var int: n, int: tolerance, array[$$I] of var opt $$E: x, string: encoding) =
  let {
    int: t = seq_bin_checked_tolerance(tolerance);
    string: chosen = seq_bin_resolved(encoding);
    array[int] of var opt int: y = seq_bin_entries(array1d(x));
  } in
  if length(y) <= 1 then n = 0
  elseif chosen != "auto" then seq_bin_call_opt(n, y, seq_bin_smooth_rule(t), 0, chosen)
  elseif mzn_in_root_context(n) then fzn_smooth_opt(n, t, y)
  else seq_bin_reified(fzn_smooth_opt(n, t, y))
  endif;

/** @group globals.counting
  The number of such pairs.
*/
function var int: smooth(int: tolerance, array[$$I] of var opt $$E: x) =
  smooth(tolerance, x, "auto");

function var int: smooth(int: tolerance, array[$$I] of var opt $$E: x, string: encoding)
  :: promise_total =
  let { var 0..max(0, length(x) - 1): n; constraint smooth(n, tolerance, x, encoding) } in n;

function int: smooth(int: tolerance, array[$$I] of opt $$E: x) =
  smooth(tolerance, seq_bin_constants(array1d(x)));

function int: smooth(int: tolerance, array[$$I] of opt $$E: x, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in smooth(tolerance, x);

% --- With a variable tolerance

/** @group globals.counting
  As \p smooth, with a variable \a tolerance. It is false where that is negative.
*/
predicate smooth(var int: n, var int: tolerance, array[$$I] of var $$E: x) =
  smooth(n, tolerance, x, "auto");

predicate smooth(var int: n, var int: tolerance, array[$$I] of var $$E: x, string: encoding) =
  let { string: chosen = seq_bin_resolved(encoding) } in
  if is_fixed(tolerance) then
    if fix(tolerance) < 0 then false else smooth(n, fix(tolerance), x, encoding) endif
  elseif length(x) <= 1 then tolerance >= 0 /\ n = 0
  elseif chosen != "auto" then tolerance >= 0 /\ n = seq_bin_jumps(tolerance, array1d(x))
  elseif mzn_in_root_context(n) then tolerance >= 0 /\ fzn_smooth_var(n, tolerance, array1d(x))
  else tolerance >= 0 /\ seq_bin_reified(fzn_smooth_var(n, tolerance, array1d(x)))
  endif;

/** @group globals.counting
  The number of such pairs; undefined where \a tolerance is negative.
*/
function var int: smooth(var int: tolerance, array[$$I] of var $$E: x) =
  smooth(tolerance, x, "auto");

function var int: smooth(var int: tolerance, array[$$I] of var $$E: x, string: encoding) =
  let { constraint tolerance >= 0 } in
  seq_bin_smooth_count(max(0, tolerance), array1d(x), encoding);

/** @group globals.counting
  The same on the entries of \a x that occur.
*/
predicate smooth(var int: n, var int: tolerance, array[$$I] of var opt $$E: x) =
  smooth(n, tolerance, x, "auto");

predicate smooth(var int: n, var int: tolerance, array[$$I] of var opt $$E: x, string: encoding) =
  smooth(n, tolerance, seq_bin_filled(array1d(x)), encoding);

/** @group globals.counting
  The number of such pairs; undefined where \a tolerance is negative.
*/
function var int: smooth(var int: tolerance, array[$$I] of var opt $$E: x) =
  smooth(tolerance, x, "auto");

function var int: smooth(var int: tolerance, array[$$I] of var opt $$E: x, string: encoding) =
  smooth(tolerance, seq_bin_filled(array1d(x)), encoding);

function var int: seq_bin_smooth_count(
  var int: tolerance, array[int] of var int: x, string: encoding
) :: promise_total =
  let { var 0..max(0, length(x) - 1): n; constraint smooth(n, tolerance, x, encoding) } in n;
