% A solver may replace this file. x is indexed from 1, and has at least two elements. The call is
% never reified.

include "seq_bin/seq_bin_runs.mzn";

predicate fzn_run_count(var int: n, array[int] of var int: x, int: v) =
  seq_bin_encode_run_count(n, x, v, "auto");
