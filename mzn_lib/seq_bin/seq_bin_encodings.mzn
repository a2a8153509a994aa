% The encodings of a rule on pairs, on which runs and turns build too. The files in a folder use
% each other, and include nothing of the library themselves.

include "seq_bin_solver.mzn";
include "common/seq_bin_arguments.mzn";
include "common/seq_bin_copies.mzn";
include "common/seq_bin_domains.mzn";
include "costs/seq_bin_big_m.mzn";
include "costs/seq_bin_cost_cuts.mzn";
include "costs/seq_bin_costs.mzn";
include "pairs/seq_bin_auto.mzn";
include "pairs/seq_bin_cuts.mzn";
include "pairs/seq_bin_dp.mzn";
include "pairs/seq_bin_dp_steps.mzn";
include "pairs/seq_bin_flow.mzn";
include "pairs/seq_bin_nodes.mzn";
include "pairs/seq_bin_optional.mzn";
include "pairs/seq_bin_pair_calls.mzn";
include "pairs/seq_bin_regular.mzn";
include "pairs/seq_bin_rule.mzn";
include "pairs/seq_bin_slack.mzn";
include "pairs/seq_bin_sparse.mzn";
include "pairs/seq_bin_sum.mzn";
include "pairs/seq_bin_windows.mzn";
