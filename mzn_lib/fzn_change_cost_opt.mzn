% A solver may replace this file. As fzn_change_cost.mzn, on the entries of x that occur.
% An entry whose value is outside the array is skipped too.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_change_cost_opt(
  var int: total, array[int] of var opt int: x, array[int, int] of int: cost
) =
  seq_bin_skip_costs(total, x, cost, "auto");
