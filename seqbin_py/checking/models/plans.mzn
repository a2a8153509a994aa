% The constraints on runs, which have more arguments in Python than any one predicate has.

include "run_cost.mzn";
include "run_lengths.mzn";
include "run_starts.mzn";

function var int: number_of_runs(
  array[int] of var int: x, set of int: values, string: ends, string: encoding
) =
  let { int: m = length(x) } in
  if m <= 8 /\ card(values) <= 4 then sum(w in values)(run_count(x, w, encoding))
  else min(m, 1) + sum(i in 2..m)(x[i - 1] != x[i])
  endif -
  if ends = "ring" /\ m > 1 then x[1] = x[m] /\ exists(y in x)(y != x[1]) else 0 endif;

% The entries of a table by the values of each pair of neighbours.
function array[int] of var int: by_pair(
  array[int] of var int: x, array[int, int] of int: table, string: ends
) = [table[x[i], x[i mod length(x) + 1]] | i in 1..length(x) - bool2int(ends != "ring")];

% For each entry, 1 if it has one of the values.
function array[int] of var int: entries_among(array[int] of var int: x, set of int: values) =
  [bool2int(x[i] in values) | i in index_set(x)];

% For each entry, 1 if it starts a run of one of the values. A ring's first follows its last.
function array[int] of var int: starts_among(
  array[int] of var int: x, set of int: values, string: ends
) =
  let {
    array[int] of var int: y = if ends = "ring" /\ length(x) > 0 then [x[length(x)]] ++ x else x endif;
    array[int, int] of var int: start =
      array2d(1..card(values), 1..length(y), [s | w in values, s in run_starts(y, w)]);
  } in [sum(k in 1..card(values))(start[k, i]) | i in 1 + length(y) - length(x)..length(y)];

% Period k has the entries after edge[k], up to edge[k + 1].
predicate in_each_period(
  array[int] of var int: counted, array[int] of int: edge, array[int] of set of int: allowed
) = forall(k in index_set(allowed))(sum(i in edge[k] + 1..edge[k + 1])(counted[i]) in allowed[k]);

% Two calls would leave a long search, so the lengths and the costs are posted as one rule, as
% `stretches` posts its own.
predicate as_one_rule(
  var int: total, array[int] of var int: x, set of int: values, array[int] of int: shortest,
  array[int] of int: longest, array[int, int] of int: cost, string: ends, string: encoding
) =
  seq_bin_call_runs(total, x,
    seq_bin_run_rule(length(x), seq_bin_ends("", ends), min(values),
      [shortest[w] | w in values], [longest[w] | w in values], cost),
    encoding);
