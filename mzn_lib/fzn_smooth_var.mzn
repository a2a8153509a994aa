% A solver may replace this file. As fzn_smooth.mzn, with a variable tolerance.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_smooth_var(var int: n, var int: tolerance, array[int] of var int: x) =
  n = seq_bin_jumps(seq_bin_copy(tolerance), seq_bin_copies(x));
