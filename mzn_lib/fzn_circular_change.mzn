% A solver may replace this file. x is indexed from 1, and has at least two elements.
% `holds` says whether the relation holds on a rise, on a tie and on a fall.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_circular_change(
  var int: n, array[int] of var int: x, array[int] of bool: holds
) =
  seq_bin_encode(n, 0, x ++ [x[1]], seq_bin_change_rule(holds), "auto");
