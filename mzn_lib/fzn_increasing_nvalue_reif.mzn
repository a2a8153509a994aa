% A solver may replace this file. The arguments are those of fzn_increasing_nvalue.mzn.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_increasing_nvalue_reif(var int: n, array[int] of var int: x, var bool: r) =
  seq_bin_encode_reif(n, 1, x, seq_bin_increasing_rule(), "auto", r);
