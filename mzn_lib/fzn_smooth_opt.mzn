% A solver may replace this file. As fzn_smooth.mzn, on the entries of x that occur.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_smooth_opt(var int: n, int: tolerance, array[int] of var opt int: x) =
  seq_bin_skip(n, x, seq_bin_smooth_rule(tolerance), 0, "auto");
