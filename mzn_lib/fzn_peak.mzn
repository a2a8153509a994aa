% A solver may replace this file. x is indexed from 1, and has at least three elements.

include "seq_bin/seq_bin_state_encodings.mzn";

predicate fzn_peak(var int: n, array[int] of var int: x) =
  seq_bin_encode_states(n, x, seq_bin_turn_machine(true, false), "auto");
