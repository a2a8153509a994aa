% A solver may replace this file. The arguments are those of fzn_seq_bin_table.mzn.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_seq_bin_table_reif(
  var int: n, array[int] of var int: x, array[int, int] of bool: c, array[int, int] of bool: b,
  var bool: r
) =
  seq_bin_encode_reif(n, 1, x, seq_bin_rule(c, b), "auto", r);
