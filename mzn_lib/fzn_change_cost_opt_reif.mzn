% A solver may replace this file. The arguments are those of fzn_change_cost_opt.mzn.

include "seq_bin/seq_bin_encodings.mzn";

predicate fzn_change_cost_opt_reif(
  var int: total, array[int] of var opt int: x, array[int, int] of int: cost, var bool: r
) =
  let { int: shift = min(0, min(cost)) } in
  seq_bin_skip_reif(total, x, seq_bin_cost_rule(cost, shift), shift, "auto", r);
