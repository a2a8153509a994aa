% A solver may replace this file. x is indexed from 1, and has at least two elements.
% The lengths are those of the values from `least` on, or one pair for all. They lie in
% 0..length(x) + 1.

include "seq_bin/seq_bin_runs.mzn";

predicate fzn_stretches(
  var int: n, array[int] of var int: x, int: least, array[int] of int: shortest,
  array[int] of int: longest
) =
  seq_bin_encode_runs(
    n, x, seq_bin_length_rule(length(x), seq_bin_closed_ends, least, shortest, longest, 1), "auto");
