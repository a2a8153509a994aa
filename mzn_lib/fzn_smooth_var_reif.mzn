% A solver may replace this file. The arguments are those of fzn_smooth_var.mzn.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_smooth_var_reif(
  var int: n, var int: tolerance, array[int] of var int: x, var bool: r
) =
  array_bool_and([seq_bin_copy(n) = seq_bin_jumps(seq_bin_copy(tolerance), seq_bin_copies(x))], r);
