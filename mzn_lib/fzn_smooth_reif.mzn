% A solver may replace this file. The arguments are those of fzn_smooth.mzn.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_smooth_reif(var int: n, int: tolerance, array[int] of var int: x, var bool: r) =
  seq_bin_encode_reif(n, 0, x, seq_bin_smooth_rule(tolerance), "auto", r);
