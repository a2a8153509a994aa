% A solver may replace this file. The arguments are those of fzn_stretches.mzn.

include "seq_bin/seq_bin_runs.mzn";

predicate fzn_stretches_reif(
  var int: n, array[int] of var int: x, int: least, array[int] of int: shortest,
  array[int] of int: longest, var bool: r
) =
  seq_bin_encode_runs_reif(
    n, x, seq_bin_length_rule(length(x), seq_bin_closed_ends, least, shortest, longest, 1),
    "auto", r);
