% A solver may replace this file. The arguments are those of fzn_peak.mzn.

include "seq_bin/seq_bin_turns.mzn";

predicate fzn_peak_reif(var int: n, array[int] of var int: x, var bool: r) =
  seq_bin_encode_turns_reif(n, x, seq_bin_turn_rule(true, false), "auto", r);
