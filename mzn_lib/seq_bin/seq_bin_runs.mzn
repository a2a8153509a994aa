% The encodings of a run rule.

include "seq_bin_encodings.mzn";
include "runs/seq_bin_run_auto.mzn";
include "runs/seq_bin_run_calls.mzn";
include "runs/seq_bin_run_flow.mzn";
include "runs/seq_bin_run_inequalities.mzn";
include "runs/seq_bin_run_nodes.mzn";
include "runs/seq_bin_run_rule.mzn";
include "runs/seq_bin_run_sums.mzn";
