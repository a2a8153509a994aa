% A solver may replace this file. x is indexed from 1, and has at least three elements.

include "seq_bin/seq_bin_turns.mzn";

predicate fzn_peak(var int: n, array[int] of var int: x) =
  seq_bin_encode_turns(n, x, seq_bin_turn_rule(true, false), "auto");
