% Limits on runs as inequalities: a run that starts in the last `shortest` positions is still going,
% and one that is going has started in the last `longest`. x is indexed from 1. In root context.

% About how many terms they have.
function int: seq_bin_inequality_terms(array[int] of int: rule, array[int] of set of int: domain) =
  let {
    array[int] of int: low = seq_bin_shortest(rule);
    array[int] of int: high = seq_bin_longest(rule);
  } in
  length(domain) * sum(r in index_set(low))(
    low[r] - 1 + if high[r] < seq_bin_horizon(rule) then high[r] else 0 endif);

% The encoding "cuts", for all but a number of runs.
predicate seq_bin_inequalities_and_prices(
  var int: total, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: domain
) =
  if seq_bin_has_limits(rule) then seq_bin_length_inequalities(x, rule, domain, false) endif /\
  total = seq_bin_run_prices(x, rule);

% Where the values are alike, the inequalities are on the changes, and as many for any number of
% values. `by_value` asks for those on each value instead, whose linear relaxation is tighter. They
% make no Boolean, so x need not be a copy.
predicate seq_bin_length_inequalities(
  array[int] of var int: given, array[int] of int: whole, array[int] of set of int: given_domain,
  bool: by_value
) =
  let {
    array[int] of var int: x = [given[i] | i in seq_bin_unrolled(whole)];
    array[int] of set of int: domain = [given_domain[i] | i in seq_bin_unrolled(whole)];
    array[int] of int: rule = seq_bin_limits(whole);
    array[int] of int: low = seq_bin_shortest(rule);
    array[int] of int: high = seq_bin_longest(rule);
    int: m = seq_bin_horizon(rule);
  } in
  if seq_bin_rows(rule) = 1 /\ not by_value then
    seq_bin_run_inequalities([1 | y in x], [1] ++ [bool2int(x[i - 1] != x[i]) | i in 2..length(x)],
      low[1], high[1], rule)
  else
    forall(v in array_union(domain))(
      let { int: r = seq_bin_row(rule, v) } in
      if low[r] > 1 then
        let { array[int] of var int: on = seq_bin_on(x, domain, v) } in
        seq_bin_run_inequalities(on, seq_bin_run_starts(x, domain, on, v), low[r], high[r], rule)
      elseif high[r] < m then
        forall(i in 1..length(x) - high[r] where forall(j in i..i + high[r])(v in domain[j]))(
          if by_value then
            sum(j in i..i + high[r])(seq_bin_on([x[j]], [domain[j]], v)[1]) <= high[r]
          else exists(j in i..i + high[r])(x[j] != v)
          endif)
      else true
      endif)
  endif;

% At each position, `on` is 1 if one of the runs is going, and `start` if it starts there.
predicate seq_bin_run_inequalities(
  array[int] of var int: on, array[int] of var int: start, int: low, int: high,
  array[int] of int: rule
) =
  let {
    int: m = length(on);
    int: first = 1 + bool2int(seq_bin_open_start(rule));
  } in
  forall(i in first + 1..m where low > 1)(
    sum(j in max(first, i - low + 1)..i)(start[j]) <= on[i]) /\
  forall(i in max(first, m - low + 2)..m where not seq_bin_open_end(rule))(start[i] = 0) /\
  forall(i in high + 1..m where high < seq_bin_horizon(rule))(
    sum(j in i - high + 1..i)(start[j]) >= on[i]);

% For each entry, 1 if it is v.
function array[int] of var int: seq_bin_on(
  array[int] of var int: x, array[int] of set of int: domain, int: v
) =
  [ if not (v in domain[i]) then 0
    elseif domain[i] = {v} then 1
    elseif domain[i] = 0..1 /\ not seq_bin_drops_definitions then
      if v = 1 then x[i] else 1 - x[i] endif
    else seq_bin_is(x[i], v)
    endif
  | i in index_set(x)];

% For each entry, 1 if it is v and the one before is not. Between two values, one variable serves
% both: where the lesser starts, the greater stops.
function array[int] of var int: seq_bin_run_starts(
  array[int] of var int: x, array[int] of set of int: domain, array[int] of var int: on, int: v
) =
  [ if i = 1 then on[i]
    elseif not (v in domain[i - 1] /\ v in domain[i]) then on[i]
    elseif domain[i - 1] = {v} then 0
    elseif domain[i] = {v} then 1 - on[i - 1]
    elseif domain[i - 1] = domain[i] /\ domain[i] = {v, max(domain[i])} then
      let {
        array[int] of var int: greater =
          seq_bin_on([x[i - 1], x[i]], [domain[i], domain[i]], max(domain[i]));
      } in seq_bin_start(greater[1], greater[2]) + on[i] - on[i - 1]
    else seq_bin_start(on[i - 1], on[i])
    endif
  | i in index_set(x)];

% `was` and `is` say whether two neighbours have a value.
function var int: seq_bin_start(var int: was, var int: is) :: promise_total =
  let {
    var int: start = seq_bin_shared_start(was, is);
    constraint start >= is - was /\ start <= is /\ start <= 1 - was;
  } in start;

% MiniZinc gives equal calls the same variable, which is what ties all the rules on one x together.
function var int: seq_bin_shared_start(var int: was, var int: is) :: promise_total =
  let { var 0..1: start } in start;
