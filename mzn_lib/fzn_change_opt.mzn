% A solver may replace this file. As fzn_change.mzn, on the entries of x that occur.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_change_opt(var int: n, array[int] of var opt int: x, array[int] of bool: holds) =
  seq_bin_skip(n, x, seq_bin_change_rule(holds), 0, "auto");
