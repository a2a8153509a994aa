% A solver may replace this file. x is indexed from 1, and has at least two elements.
% c and b each say whether the relation holds on a rise, on a tie and on a fall.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_seq_bin(
  var int: n, array[int] of var int: x, array[int] of bool: c, array[int] of bool: b
) =
  seq_bin_encode(n, 1, x, seq_bin_rule(c, b), "auto");
