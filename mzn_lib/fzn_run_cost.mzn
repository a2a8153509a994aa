% A solver may replace this file. x is indexed from 1, and has at least two elements. cost has a row
% for each value in the range of x's, and columns from 1 to at most length(x) + 1. `ends` is as in
% fzn_run_lengths.mzn.

include "seq_bin/seq_bin_runs.mzn";

predicate fzn_run_cost(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, array[int] of bool: ends
) =
  seq_bin_encode_runs(total, x, seq_bin_price_rule(length(x), ends, cost), "auto");
