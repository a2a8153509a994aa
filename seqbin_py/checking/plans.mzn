% The constraints on runs, which have more arguments in Python than any one predicate has.

% The places of run_lengths are the two lengths and the ends.
predicate has_runs(int: k, var int: n, array[int] of var int: x) =
  let { int: m = length(x) } in
  if is_hard[k] /\ m > 1 then as_one(k, n, x, 0, [| 1 |], name(k, 2))
  else
    n = if m <= 8 /\ card(values_of(k)) <= 4 then
      sum(w in values_of(k))(run_count(x, w, encoding[k]))
    else min(m, 1) + sum(i in 2..m)(x[i - 1] != x[i])
    endif -
    if name(k, 2) = "ring" /\ m > 1 then x[1] = x[m] /\ exists(y in x)(y != x[1]) else 0 endif
  endif;

% Those of run_cost are the cost, the ends, the two lengths, the changes and the prices. A value's
% row of changes has the amounts, and then a 1 for each ban.
predicate plan(int: k, var int: total, array[int] of var int: x) =
  let {
    int: m = length(x);
    int: side = card(values_of(k));
    string: ends = name(k, 1);
    array[int, int] of int: changes = by_value(k, 4);
    array[int, int] of int: prices = by_value(k, 5);
    set of int: pairs = if length(changes) = 0 then {} else 1..m - bool2int(ends != "ring") endif;
    array[int] of var int: next = [x[i mod m + 1] - least[k] + 1 | i in pairs];
    var int: rest = total - sum(i in pairs)(changes[x[i], next[i]]) -
      sum(i in 1..m where length(prices) > 0)(prices[x[i], i]);
  } in
  forall(i in pairs)(changes[x[i], side + next[i]] = 0) /\
  if max(part(k, 2)) <= 1 /\ min(part(k, 3)) >= m then
    run_cost(rest, x, by_value(k, 0), ends, encoding[k])
  elseif is_hard[k] /\ m > 1 then as_one(k, rest, x, 2, by_value(k, 0), ends)
  else
    run_cost(rest, x, by_value(k, 0), ends, encoding[k]) /\
    run_lengths(x, array1d(values_of(k), spread(k, 2, side)),
      array1d(values_of(k), spread(k, 3, side)), ends, encoding[k])
  endif;

% Two calls would leave a long search, so the lengths at `place` and the costs are posted as one
% rule, as `stretches` posts its own.
predicate as_one(
  int: k, var int: total, array[int] of var int: x, int: place, array[int, int] of int: cost,
  string: ends
) =
  let { int: rows = max(length(part(k, place)), length(part(k, place + 1))) } in
  seq_bin_call_runs(total, x,
    seq_bin_run_rule(length(x), seq_bin_ends("", ends), least[k],
      spread(k, place, rows), spread(k, place + 1, rows), cost),
    encoding[k]);

function array[int] of int: spread(int: k, int: place, int: rows) =
  let { array[int] of int: own = part(k, place) } in [own[min(j, length(own))] | j in 1..rows];

function array[int, int] of int: by_value(int: k, int: place) =
  let { array[int] of int: own = part(k, place) } in
  array2d(values_of(k), 1..length(own) div card(values_of(k)), own);
