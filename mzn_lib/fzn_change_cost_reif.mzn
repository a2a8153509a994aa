% A solver may replace this file. The arguments are those of fzn_change_cost.mzn.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_change_cost_reif(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, var bool: r
) =
  seq_bin_encode_costs_reif(total, x, cost, "auto", r);
