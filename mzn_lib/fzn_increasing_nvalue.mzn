% A solver may replace this file. x is indexed from 1, and has at least two elements.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_increasing_nvalue(var int: n, array[int] of var int: x) =
  seq_bin_encode(n, 1, x, seq_bin_increasing_rule(), "auto");
