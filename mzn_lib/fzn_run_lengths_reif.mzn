% A solver may replace this file. The arguments are those of fzn_run_lengths.mzn.

include "seq_bin/seq_bin_runs.mzn";

predicate fzn_run_lengths_reif(
  array[int] of var int: x, int: least, array[int] of int: shortest, array[int] of int: longest,
  array[int] of bool: ends, var bool: r
) =
  seq_bin_encode_runs_reif(
    0, x, seq_bin_length_rule(length(x), ends, least, shortest, longest, 0), "auto", r);
