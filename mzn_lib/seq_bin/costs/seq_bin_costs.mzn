% Posts costs of any sign: `total` is the sum of cost[x[i], x[i + 1]]. x is indexed from 1, and has
% at least two elements, whose values the array covers.

% In any context.
predicate seq_bin_call_costs(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, string: encoding
) =
  if mzn_in_root_context(total) then seq_bin_encode_costs(total, x, cost, encoding)
  else seq_bin_reified(seq_bin_encode_costs(total, x, cost, encoding))
  endif;

predicate seq_bin_encode_costs(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, string: encoding
) =
  let { int: shift = min(cost) } in
  total in seq_bin_possible_totals(cost, length(x) - 1) /\
  seq_bin_encode_shifted(total, x, seq_bin_cost_rule(cost, shift), shift, encoding);

predicate seq_bin_encode_costs_reif(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, string: encoding,
  var bool: r
) =
  let { var (length(x) - 1) * min(cost)..(length(x) - 1) * max(cost): paid } in
  seq_bin_encode_costs(paid, x, cost, encoding) /\ array_bool_and([seq_bin_copy(total) = paid], r);

% Each pair costs `shift` more than the rule says. Two costs are a count, which propagates better.
predicate seq_bin_encode_shifted(
  var int: total, array[int] of var int: x, array[int] of int: rule, int: shift, string: encoding
) =
  let { int: pairs = length(x) - 1; int: dearest = seq_bin_dearest(rule) } in
  if dearest > 1 /\ seq_bin_costs(rule) subset {seq_bin_forbidden, 0, dearest} then
    let { var 0..pairs: count } in
    seq_bin_multiple(total - shift * pairs, dearest, count) /\
    seq_bin_encode(
      count, 0, x, seq_bin_simplest(seq_bin_recost(rule, 0, 1, seq_bin_forbidden)), encoding)
  else seq_bin_encode(total, shift * pairs, x, seq_bin_simplest(rule), encoding)
  endif;

% On a MIP solver, MiniZinc takes an equation of two variables for a view. It then fails an
% assertion if the model compares the total with a value that is no multiple.
predicate seq_bin_multiple(var int: total, int: factor, var int: count) =
  if seq_bin_solver = "mip" then total <= factor * count /\ total >= factor * count
  else total = factor * count
  endif;

% The most that `pairs` or fewer can cost, on either side of 0.
function set of int: seq_bin_possible_totals(array[int, int] of int: cost, int: pairs) =
  let { int: least = min([0] ++ array1d(cost)); int: most = max([0] ++ array1d(cost)) } in
  if pairs <= 0 then 0..0
  else
    if seq_bin_summable(least, pairs) then pairs * least else -infinity endif..
    if seq_bin_summable(most, pairs) then pairs * most else infinity endif
  endif;

% The domain that a function declares for its total. What is computed from it inherits those
% bounds before any constraint can narrow them, so one past 32 bits is left out. A MIP solver holds
% it, and needs it.
function set of int: seq_bin_declared_totals(array[int, int] of int: cost, int: pairs) =
  let { set of int: totals = seq_bin_possible_totals(cost, pairs); int: most = pow(2, 31) - 2 } in
  if seq_bin_solver = "mip" then totals
  else
    if min(totals) < -most then -infinity else min(totals) endif..
    if max(totals) > most then infinity else max(totals) endif
  endif;
