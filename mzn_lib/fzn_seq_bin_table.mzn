% A solver may replace this file. x is indexed from 1, and has at least two elements.
% c and b are indexed by the range of x's values, in both dimensions.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_seq_bin_table(
  var int: n, array[int] of var int: x, array[int, int] of bool: c, array[int, int] of bool: b
) =
  seq_bin_encode(n, 1, x, seq_bin_rule(c, b), "auto");
