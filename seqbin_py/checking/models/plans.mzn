% The constraints on runs, which have more arguments in Python than any one predicate has.

include "run_cost.mzn";
include "run_lengths.mzn";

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
