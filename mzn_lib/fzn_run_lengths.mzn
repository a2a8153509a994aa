% A solver may replace this file. x and the lengths are as in fzn_stretches.mzn. `ends` says whether
% the start is open, whether the end is, and whether x is a ring.

include "seq_bin/seq_bin_runs.mzn";

predicate fzn_run_lengths(
  array[int] of var int: x, int: least, array[int] of int: shortest, array[int] of int: longest,
  array[int] of bool: ends
) =
  seq_bin_encode_runs(
    0, x, seq_bin_length_rule(length(x), ends, least, shortest, longest, 0), "auto");
