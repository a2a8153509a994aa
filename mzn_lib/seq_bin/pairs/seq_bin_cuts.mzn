% The encoding "cuts": the sum with running counters, which must rise across each window that holds
% a counted pair, and rise by less than its length across each that holds a free one.
% If no pair is forbidden, that gives the exact least and greatest count before the search starts.

% `chain_ends` are those of the rule's own windows.
predicate seq_bin_cuts(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: domain, set of int: chain_ends
) =
  seq_bin_allowed(x, rule) /\
  seq_bin_counters(n, base, seq_bin_costing(x, rule, 1), rule, domain, chain_ends);

% `counts` says of each pair whether the rule counts it.
predicate seq_bin_counters(
  var int: n, int: base, array[int] of var bool: counts, array[int] of int: rule,
  array[int] of set of int: domain, set of int: chain_ends
) =
  let {
    array[int] of int: other = seq_bin_complement(rule);
    % Each window in `low` holds a counted pair, and each in `high` a free one.
    array[int] of set of int: low = seq_bin_windows(domain, rule, chain_ends);
    array[int] of set of int: high =
      seq_bin_windows(domain, other, seq_bin_chain_ends(domain, other));
  } in
  if length(low) + length(high) = 0 then n = base + sum(counts)
  else
    let {
      % There is a counter only where a window of several pairs starts or ends.
      set of int: stops = {1, length(domain)} union
        array_union([{min(w), max(w)} | w in low ++ high where card(w) > 2]);
      array[int] of int: stop = [i | i in stops];
      array[int] of var int: before = [let { var 0..i - 1: count } in count | i in stops];
    } in
    n = base + before[length(stop)] /\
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
