% A solver may replace this file. The arguments are those of fzn_change_opt.mzn.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_change_opt_reif(
  var int: n, array[int] of var opt int: x, array[int] of bool: holds, var bool: r
) =
  seq_bin_skip_reif(n, x, seq_bin_change_rule(holds), 0, "auto", r);
