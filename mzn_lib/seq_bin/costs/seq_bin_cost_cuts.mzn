% The encoding "cuts" for costs: the sum with running totals, which the cheapest paths before and
% after each value bound from below. Those are found at compile time.

% The steps that finding the paths takes, each way.
function int: seq_bin_cost_cuts_size(array[int] of set of int: domain, array[int] of int: rule) =
  seq_bin_pairs(domain) + length(domain) * card(seq_bin_listed(rule));

predicate seq_bin_cost_cuts(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  % If x can keep one value throughout at no cost, there is little that paths could show.
  if exists(v in domain[1] where seq_bin_cost_of(rule, v, v) = 0)(
    forall(values in domain)(v in values))
  then seq_bin_sum(n, base, x, rule)
  else
    let {
      int: m = length(x);
      set of int: values = seq_bin_listed(rule);
      array[int, int] of int: before = seq_bin_cheapest(domain, rule);
      array[int, int] of int: after =
        seq_bin_cheapest([domain[m - i] | i in 0..m - 1], seq_bin_mirror(rule));
      array[int] of var int: price = seq_bin_prices(x, rule);
      array[int] of var int: paid =
        [ let { var 0..min((i - 1) * seq_bin_dearest(rule), max(counted)): total } in total
        | i in 1..m];
    } in
    n = base + paid[m] /\
    forall(i in 2..m)(paid[i] = paid[i - 1] + price[i - 1]) /\
    forall(i in 1..m)(
      paid[i] >= array1d(values, [before[i, v] | v in values])[x[i]] /\
      paid[m] >= paid[i] + array1d(values, [after[m + 1 - i, v] | v in values])[x[i]] /\
      paid[m] >= array1d(values, [before[i, v] + after[m + 1 - i, v] | v in values])[x[i]])
  endif;

% For each position and value, the cost of the cheapest path that ends there; 0 outside its domain.
function array[int, int] of int: seq_bin_cheapest(
  array[int] of set of int: domain, array[int] of int: rule
) =
  let { set of int: values = seq_bin_listed(rule); array[int] of int: first = [0 | v in values] } in
  array2d(index_set(domain), values, first ++ seq_bin_cheapest_from(
    array1d(values, first), domain[1], [domain[i] | i in 2..length(domain)], seq_bin_table(rule)));

% The rows that follow `old`, whose domain is `from`. By halves: no loop carries a value.
function array[int] of int: seq_bin_cheapest_from(
  array[int] of int: old, set of int: from, array[int] of set of int: domain,
  array[int, int] of int: cost
) =
  if length(domain) = 1 then
    [if v in domain[1] then min(u in from)(old[u] + cost[u, v]) else 0 endif | v in index_set(old)]
  else
    let {
      int: half = length(domain) div 2;
      array[int] of int: left = seq_bin_cheapest_from(old, from, [domain[i] | i in 1..half], cost);
      array[int] of int: row = [left[(half - 1) * length(old) + k] | k in 1..length(old)];
    } in
    left ++ seq_bin_cheapest_from(
      arrayXd(old, row), domain[half], [domain[i] | i in half + 1..length(domain)], cost)
  endif;
