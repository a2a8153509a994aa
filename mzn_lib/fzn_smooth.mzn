% A solver may replace this file. x is indexed from 1, and has at least two elements.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_smooth(var int: n, int: tolerance, array[int] of var int: x) =
  seq_bin_encode(n, 0, x, seq_bin_smooth_rule(tolerance), "auto");
