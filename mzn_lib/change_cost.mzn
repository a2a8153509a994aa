include "fzn_change_cost.mzn";
include "fzn_change_cost_opt.mzn";
include "fzn_change_cost_opt_reif.mzn";
include "fzn_change_cost_reif.mzn";
include "seq_bin/costs/seq_bin_arrays.mzn";
include "seq_bin/seq_bin_encodings.mzn";

/** @group globals.counting
  \a total is the sum of \a cost[\a x[i], \a x[i + 1]] over the consecutive pairs of \a x.

  The costs are any integers. An optional last argument names the encoding, as for \p change.
*/
predicate change_cost(var int: total, array[$$I] of var $$E: x, array[int, int] of int: cost) =
  change_cost(total, x, cost, "auto");

predicate change_cost(
  var int: total, array[$$I] of var $$E: x, array[int, int] of int: cost, string: encoding
) =
  seq_bin_by_array("change_cost: the cost array", total, array1d(x), cost, encoding);

/** @group globals.counting
  The sum of the costs of the consecutive pairs of \a x.
*/
function var int: change_cost(array[$$I] of var $$E: x, array[int, int] of int: cost) =
  change_cost(x, cost, "auto");

function var int: change_cost(
  array[$$I] of var $$E: x, array[int, int] of int: cost, string: encoding
) :: promise_total =
  let {
    var seq_bin_declared_totals(cost, length(x) - 1): total;
    constraint change_cost(total, x, cost, encoding);
  } in total;

function int: change_cost(array[$$I] of $$E: x, array[int, int] of int: cost) =
  seq_bin_constant_total("change_cost: the cost array", array1d(x), cost);

function int: change_cost(array[$$I] of $$E: x, array[int, int] of int: cost, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in change_cost(x, cost);

% --- On optional values

/** @group globals.counting
  As \p change_cost on the entries of \a x that occur, whose values \a cost must cover.
*/
predicate change_cost(var int: total, array[$$I] of var opt $$E: x, array[int, int] of int: cost) =
  change_cost(total, x, cost, "auto");

predicate change_cost(
  var int: total, array[$$I] of var opt $$E: x, array[int, int] of int: cost, string: encoding
) =
  seq_bin_by_array_opt("change_cost: the cost array", total, array1d(x), cost, encoding);

/** @group globals.counting
  The sum of the costs of such pairs.
*/
function var int: change_cost(array[$$I] of var opt $$E: x, array[int, int] of int: cost) =
  change_cost(x, cost, "auto");

function var int: change_cost(
  array[$$I] of var opt $$E: x, array[int, int] of int: cost, string: encoding
) =
  seq_bin_array_total("change_cost: the cost array", array1d(x), cost, encoding);

function int: change_cost(array[$$I] of opt $$E: x, array[int, int] of int: cost) =
  seq_bin_constant_total("change_cost: the cost array", array1d(x), cost);

function int: change_cost(
  array[$$I] of opt $$E: x, array[int, int] of int: cost, string: encoding
) =
  let { string: checked = seq_bin_resolved(encoding) } in change_cost(x, cost);
