% A solver may replace this file. The arguments are those of fzn_run_cost.mzn.

include "seq_bin/seq_bin_runs.mzn";

predicate fzn_run_cost_reif(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, array[int] of bool: ends,
  var bool: r
) =
  seq_bin_encode_runs_reif(total, x, seq_bin_price_rule(length(x), ends, cost), "auto", r);
