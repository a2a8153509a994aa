include "fzn_change.mzn";
include "fzn_change_cost.mzn";
include "fzn_change_cost_opt.mzn";
include "fzn_change_cost_opt_reif.mzn";
include "fzn_change_cost_reif.mzn";
include "fzn_change_opt.mzn";
include "fzn_change_opt_reif.mzn";
include "fzn_change_reif.mzn";
include "seq_bin/costs/seq_bin_arrays.mzn";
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
  elseif chosen != "auto" then seq_bin_call(n, 0, array1d(x), seq_bin_change_rule(holds), chosen)
  elseif mzn_in_root_context(n) then fzn_change(n, array1d(x), holds)
  else seq_bin_reified(fzn_change(n, array1d(x), holds))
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

% --- With an array

/** @group globals.counting
  \a n is the number of consecutive pairs of \a x for which \a relation[\a x[i], \a x[i + 1]] holds.
*/
predicate change(var int: n, array[$$I] of var $$E: x, array[int, int] of bool: relation) =
  change(n, x, relation, "auto");

predicate change(
  var int: n, array[$$I] of var $$E: x, array[int, int] of bool: relation, string: encoding
) =
  seq_bin_by_array("change: the relation array", n, array1d(x), seq_bin_ones(relation), encoding);

/** @group globals.counting
  The number of such pairs.
*/
function var int: change(array[$$I] of var $$E: x, array[int, int] of bool: relation) =
  change(x, relation, "auto");

function var int: change(
  array[$$I] of var $$E: x, array[int, int] of bool: relation, string: encoding
) :: promise_total =
  let { var 0..max(0, length(x) - 1): n; constraint change(n, x, relation, encoding) } in n;

function int: change(array[$$I] of $$E: x, array[int, int] of bool: relation) =
  seq_bin_constant_total("change: the relation array", array1d(x), seq_bin_ones(relation));

function int: change(array[$$I] of $$E: x, array[int, int] of bool: relation, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in change(x, relation);

% --- On optional values

/** @group globals.counting
  As \p change on the entries of \a x that occur: absent ones are skipped.
*/
predicate change(var int: n, array[$$I] of var opt $$E: x, string: relation) =
  change(n, x, relation, "auto");

predicate change(var int: n, array[$$I] of var opt $$E: x, string: relation, string: encoding) =
  let {
    array[int] of bool: holds = seq_bin_named(relation);
    string: chosen = seq_bin_resolved(encoding);
    array[int] of var opt int: y = seq_bin_entries(array1d(x));
  } in
  if length(y) <= 1 then n = 0
  elseif chosen != "auto" then seq_bin_call_opt(n, y, seq_bin_change_rule(holds), 0, chosen)
  elseif mzn_in_root_context(n) then fzn_change_opt(n, y, holds)
  else seq_bin_reified(fzn_change_opt(n, y, holds))
  endif;

/** @group globals.counting
  The number of such pairs.
*/
function var int: change(array[$$I] of var opt $$E: x, string: relation) =
  change(x, relation, "auto");

function var int: change(array[$$I] of var opt $$E: x, string: relation, string: encoding)
  :: promise_total =
  let { var 0..max(0, length(x) - 1): n; constraint change(n, x, relation, encoding) } in n;

function int: change(array[$$I] of opt $$E: x, string: relation) =
  change(seq_bin_constants(array1d(x)), relation);

function int: change(array[$$I] of opt $$E: x, string: relation, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in change(x, relation);

/** @group globals.counting
  The same with an array, which must cover the values that occur.
*/
predicate change(var int: n, array[$$I] of var opt $$E: x, array[int, int] of bool: relation) =
  change(n, x, relation, "auto");

predicate change(
  var int: n, array[$$I] of var opt $$E: x, array[int, int] of bool: relation, string: encoding
) =
  seq_bin_by_array_opt(
    "change: the relation array", n, array1d(x), seq_bin_ones(relation), encoding);

/** @group globals.counting
  The number of such pairs.
*/
function var int: change(array[$$I] of var opt $$E: x, array[int, int] of bool: relation) =
  change(x, relation, "auto");

function var int: change(
  array[$$I] of var opt $$E: x, array[int, int] of bool: relation, string: encoding
) =
  seq_bin_array_total("change: the relation array", array1d(x), seq_bin_ones(relation), encoding);

function int: change(array[$$I] of opt $$E: x, array[int, int] of bool: relation) =
  seq_bin_constant_total("change: the relation array", array1d(x), seq_bin_ones(relation));

function int: change(
  array[$$I] of opt $$E: x, array[int, int] of bool: relation, string: encoding
) =
  let { string: checked = seq_bin_resolved(encoding) } in change(x, relation);
