include "fzn_change_cost.mzn";
include "fzn_change_cost_opt.mzn";
include "fzn_change_cost_opt_reif.mzn";
include "fzn_change_cost_reif.mzn";
include "fzn_circular_change.mzn";
include "fzn_circular_change_reif.mzn";
include "seq_bin/costs/seq_bin_arrays.mzn";
include "seq_bin/seq_bin_encodings.mzn";

/** @group globals.counting
  \a n is the number of consecutive pairs of \a x, (last, first) among them, on which \a relation
  holds. One element pairs with itself.

  \a relation, and an optional last argument that names the encoding, are as for \p change.
*/
predicate circular_change(var int: n, array[$$I] of var $$E: x, string: relation) =
  circular_change(n, x, relation, "auto");

predicate circular_change(
  var int: n, array[$$I] of var $$E: x, string: relation, string: encoding
) =
  let {
    array[int] of bool: holds = seq_bin_named(relation);
    string: chosen = seq_bin_resolved(encoding);
  } in
  if length(x) <= 1 then n = length(x) * bool2int(holds[2])
  elseif chosen != "auto" then
    seq_bin_call(n, 0, seq_bin_closed(array1d(x)), seq_bin_change_rule(holds), chosen)
  elseif mzn_in_root_context(n) then fzn_circular_change(n, array1d(x), holds)
  else seq_bin_reified(fzn_circular_change(n, array1d(x), holds))
  endif;

/** @group globals.counting
  The number of such pairs.
*/
function var int: circular_change(array[$$I] of var $$E: x, string: relation) =
  circular_change(x, relation, "auto");

function var int: circular_change(array[$$I] of var $$E: x, string: relation, string: encoding)
  :: promise_total =
  let {
    var 0..length(x): n;
    constraint circular_change(n, x, relation, encoding);
  } in n;

function int: circular_change(array[$$I] of $$E: x, string: relation) =
  seq_bin_constant_count(seq_bin_closed(array1d(x)), seq_bin_change_rule(seq_bin_named(relation)));

function int: circular_change(array[$$I] of $$E: x, string: relation, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in circular_change(x, relation);

% --- With an array

/** @group globals.counting
  The same, where \a relation is an array indexed by the values of \a x.
*/
predicate circular_change(var int: n, array[$$I] of var $$E: x, array[int, int] of bool: relation) =
  circular_change(n, x, relation, "auto");

predicate circular_change(
  var int: n, array[$$I] of var $$E: x, array[int, int] of bool: relation, string: encoding
) =
  seq_bin_by_array("circular_change: the relation array",
    n, seq_bin_closed(array1d(x)), seq_bin_ones(relation), encoding);

/** @group globals.counting
  The number of such pairs.
*/
function var int: circular_change(array[$$I] of var $$E: x, array[int, int] of bool: relation) =
  circular_change(x, relation, "auto");

function var int: circular_change(
  array[$$I] of var $$E: x, array[int, int] of bool: relation, string: encoding
) :: promise_total =
  let {
    var 0..length(x): n;
    constraint circular_change(n, x, relation, encoding);
  } in n;

function int: circular_change(array[$$I] of $$E: x, array[int, int] of bool: relation) =
  seq_bin_constant_total(
    "circular_change: the relation array", seq_bin_closed(array1d(x)), seq_bin_ones(relation));

function int: circular_change(
  array[$$I] of $$E: x, array[int, int] of bool: relation, string: encoding
) =
  let { string: checked = seq_bin_resolved(encoding) } in circular_change(x, relation);

function array[int] of var int: seq_bin_closed(array[int] of var int: x) =
  if length(x) = 0 then x else x ++ [x[1]] endif;

function array[int] of int: seq_bin_closed(array[int] of int: x) =
  if length(x) = 0 then x else x ++ [x[1]] endif;
