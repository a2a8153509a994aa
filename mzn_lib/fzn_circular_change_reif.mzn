% A solver may replace this file. The arguments are those of fzn_circular_change.mzn.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_circular_change_reif(
  var int: n, array[int] of var int: x, array[int] of bool: holds, var bool: r
) =
  seq_bin_encode_reif(n, 0, x ++ [x[1]], seq_bin_change_rule(holds), "auto", r);
