% The encoding "cuts": the sum with running counters, which must rise across each window that holds
% a counted pair, and rise by less than its length across each that holds a free one.

include "seq_bin_rule.mzn";
include "seq_bin_sum.mzn";
include "seq_bin_windows.mzn";

predicate seq_bin_cuts(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: domain
) =
  let { array[int] of int: other = seq_bin_complement(rule) } in
  seq_bin_cuts(n, base, x, rule,
    seq_bin_windows(domain, rule, seq_bin_chain_ends(domain, rule)),
    seq_bin_windows(domain, other, seq_bin_chain_ends(domain, other)));

% Each window in `low` holds a counted pair, and each in `high` a free one.
predicate seq_bin_cuts(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: low, array[int] of set of int: high
) =
  if length(low) + length(high) = 0 then seq_bin_sum(n, base, x, rule)
  else
    let {
      array[int] of var bool: counts = seq_bin_costing(x, rule, 1);
      % There is a counter only where a window of several pairs starts or ends.
      set of int: stops =
        {1, length(x)} union array_union([{min(w), max(w)} | w in low ++ high where card(w) > 2]);
      array[int] of int: stop = [i | i in stops];
      array[int] of var int: before = [let { var 0..i - 1: count } in count | i in stops];
    } in
    seq_bin_allowed(x, rule) /\ n = base + before[length(stop)] /\
    forall(k in 2..length(stop))(
      before[k] = before[k - 1] + sum(i in stop[k - 1]..stop[k] - 1)(counts[i])) /\
    forall(w in low)(
      if card(w) = 2 then counts[min(w)]
      else int_lin_le([1, -1], [before[card(stops intersect 1..i)] | i in [min(w), max(w)]], -1)
      endif) /\
    forall(w in high)(
      if card(w) = 2 then not counts[min(w)]
      else
        int_lin_le(
          [-1, 1], [before[card(stops intersect 1..i)] | i in [min(w), max(w)]], card(w) - 2)
      endif)
  endif;
