% The encodings of a turn rule.

include "seq_bin_encodings.mzn";
include "turns/seq_bin_turn_auto.mzn";
include "turns/seq_bin_turn_calls.mzn";
include "turns/seq_bin_turn_rule.mzn";
include "turns/seq_bin_turn_sums.mzn";
