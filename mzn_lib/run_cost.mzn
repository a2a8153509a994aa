include "fzn_run_cost.mzn";
include "fzn_run_cost_reif.mzn";
include "fzn_run_count.mzn";
include "seq_bin/runs/seq_bin_run_costs.mzn";
include "seq_bin/seq_bin_runs.mzn";

/** @group globals.counting
  \a total is the sum of \a cost[v, k] over the maximal runs in \a x, of k entries v.

  The costs are any integers, and their columns are lengths from 1; a column 0 is ignored. A run
  that is longer than the last column costs that column. \a ends is as for \p run_lengths, and a run
  at an open end costs the least of the costs from its own length on. An optional last argument
  names the encoding, as for \p change.
*/
predicate run_cost(
  var int: total, array[$$I] of var $$E: x, array[int, int] of int: cost, string: ends
) = run_cost(total, x, cost, ends, "auto");

predicate run_cost(
  var int: total, array[$$I] of var $$E: x, array[int, int] of int: cost, string: ends,
  string: encoding
) = seq_bin_run_cost(total, array1d(x), cost, ends, encoding);

/** @group globals.counting
  The sum of the costs of the maximal runs in \a x.
*/
function var int: run_cost(array[$$I] of var $$E: x, array[int, int] of int: cost, string: ends) =
  run_cost(x, cost, ends, "auto");

function var int: run_cost(
  array[$$I] of var $$E: x, array[int, int] of int: cost, string: ends, string: encoding
) :: promise_total =
  let {
    var seq_bin_declared_totals(cost, length(x)): total;
    constraint run_cost(total, x, cost, ends, encoding);
  } in total;

function int: run_cost(array[$$I] of $$E: x, array[int, int] of int: cost, string: ends) =
  seq_bin_constant_run_cost(array1d(x), cost, ends);

function int: run_cost(
  array[$$I] of $$E: x, array[int, int] of int: cost, string: ends, string: encoding
) =
  let { string: checked = seq_bin_resolved(encoding) } in run_cost(x, cost, ends);

/** @group globals.counting
  The number of maximal runs of \a v in \a x: a machine's starts. The first and the last run count
  as they stand. An optional last argument names the encoding, as for \p change.
*/
function var int: run_count(array[$$I] of var $$E: x, $$E: v) = run_count(x, v, "auto");

function var int: run_count(array[$$I] of var $$E: x, $$E: v, string: encoding) =
  seq_bin_run_count(array1d(x), v, seq_bin_resolved(encoding));

function int: run_count(array[$$I] of $$E: x, $$E: v) = seq_bin_constant_run_count(array1d(x), v);

function int: run_count(array[$$I] of $$E: x, $$E: v, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in run_count(x, v);
