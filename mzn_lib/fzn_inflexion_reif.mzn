% A solver may replace this file. The arguments are those of fzn_inflexion.mzn.

include "seq_bin/seq_bin_state_encodings.mzn";

predicate fzn_inflexion_reif(var int: n, array[int] of var int: x, var bool: r) =
  seq_bin_encode_states_reif(n, x, seq_bin_turn_machine(true, true), "auto", r);
