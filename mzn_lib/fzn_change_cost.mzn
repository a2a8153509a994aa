% A solver may replace this file. x is indexed from 1, and has at least two elements.
% cost is indexed by the range of x's values, in both dimensions.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_change_cost(
  var int: total, array[int] of var int: x, array[int, int] of int: cost
) =
  seq_bin_encode_costs(total, x, cost, "auto");
