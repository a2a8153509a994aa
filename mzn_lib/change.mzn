include "fzn_change.mzn";
include "fzn_change_reif.mzn";
include "seq_bin/seq_bin_arguments.mzn";
include "seq_bin/seq_bin_encodings.mzn";

/** @group globals.counting
  \a n is the number of consecutive pairs of \a x on which \a relation holds.

  \a relation is one of "=", "!=", "<", "<=", ">", ">=" and "true", read from left to right.
*/
predicate change(var int: n, array[$$I] of var $$E: x, string: relation) =
  change(n, x, relation, "auto");

/** @group globals.counting
  As above, with \a encoding one of "auto", "sum", "cuts", "flow", "dp" and "regular".
*/
predicate change(var int: n, array[$$I] of var $$E: x, string: relation, string: encoding) =
  let {
    array[int] of bool: holds = seq_bin_named(relation);
    string: chosen = seq_bin_resolved(encoding);
  } in
  if length(x) <= 1 then n = 0
  elseif chosen = "auto" then fzn_change(n, array1d(x), holds)
  else seq_bin_encode(n, 0, array1d(x), seq_bin_change_rule(holds), chosen)
  endif;

/** @group globals.counting
  The number of consecutive pairs of \a x on which \a relation holds.
*/
function var int: change(array[$$I] of var $$E: x, string: relation) = change(x, relation, "auto");

function var int: change(array[$$I] of var $$E: x, string: relation, string: encoding)
  :: promise_total =
  let { var 0..max(0, length(x) - 1): n; constraint change(n, x, relation, encoding) } in n;

% On constants the result is a constant, so that output items and parameters can use it.
function int: change(array[$$I] of $$E: x, string: relation) =
  seq_bin_constant_count(array1d(x), seq_bin_change_rule(seq_bin_named(relation)));

function int: change(array[$$I] of $$E: x, string: relation, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in change(x, relation);
