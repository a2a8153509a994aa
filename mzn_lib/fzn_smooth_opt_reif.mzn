% A solver may replace this file. The arguments are those of fzn_smooth_opt.mzn.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_smooth_opt_reif(
  var int: n, int: tolerance, array[int] of var opt int: x, var bool: r
) =
  seq_bin_skip_reif(n, x, seq_bin_smooth_rule(tolerance), 0, "auto", r);
