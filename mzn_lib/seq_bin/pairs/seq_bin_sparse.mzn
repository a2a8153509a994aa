% Forms that post only what a call needs: bans for a count of 0, and the exceptions of a table. In
% root context.

% Every pair is free. Where the rule has a tolerance, it is smooth's.
predicate seq_bin_ban(
  array[int] of var int: x, array[int] of int: rule, array[int] of set of int: domain
) =
  if not seq_bin_by_comparison(rule) then
    let { array[int] of set of int: row = seq_bin_dear_rows(rule) } in
    forall(banned in seq_bin_banned_sets(rule))(
      let { set of int: from = {u | u in index_set(row) where row[u] = banned} } in
      forall(i in 2..length(x))(
        seq_bin_not_both(x[i - 1], domain[i - 1], from, x[i], domain[i], banned)))
  elseif seq_bin_tolerance(rule) = 0 then forall(seq_bin_comparisons(x, rule, 0))
  else
    forall(i in 2..length(x))(
      x[i] <= x[i - 1] + seq_bin_tolerance(rule) /\ x[i - 1] <= x[i] + seq_bin_tolerance(rule))
  endif;

% For each value, those that cannot follow it for free.
function array[int] of set of int: seq_bin_dear_rows(array[int] of int: rule) :: cache_result =
  let {
    set of int: values = seq_bin_listed(rule);
    array[int, int] of int: table = seq_bin_table(rule);
  } in array1d(values, [{v | v in values where table[u, v] != 0} | u in values]);

function array[int] of set of int: seq_bin_banned_sets(array[int] of int: rule) :: cache_result =
  let { array[int] of set of int: row = array1d(seq_bin_dear_rows(rule)) } in
  [row[k] | k in index_set(row) where row[k] != {} /\ forall(j in 1..k - 1)(row[j] != row[k])];

% y, whose domain is `ys`, is not in `from`; or z is not in `to`.
predicate seq_bin_not_both(
  var int: y, set of int: ys, set of int: from, var int: z, set of int: zs, set of int: to
) =
  if ys intersect from = {} \/ zs intersect to = {} then true
  elseif seq_bin_solver = "mip" then
    sum(u in ys intersect from)(y = u) + sum(v in zs intersect to)(z = v) <= 1
  else not seq_bin_among(y, ys, from) \/ not seq_bin_among(z, zs, to)
  endif;

% No `in`: the solvers built into MiniZinc 2.10 get a reified one wrong.
predicate seq_bin_among(var int: y, set of int: own, set of int: wanted) =
  if own subset wanted then true
  elseif card(own intersect wanted) = 1 then y = min(own intersect wanted)
  elseif card(own diff wanted) = 1 then y != min(own diff wanted)
  else array1d(min(own)..max(own), [v in wanted | v in min(own)..max(own)])[y]
  endif;

% --- A table whose pairs nearly all cost the same

function int: seq_bin_usual_cost(array[int] of int: rule) =
  let { array[int] of int: sorted = sort(array1d(seq_bin_table(rule))) } in
  max(0, sorted[(length(sorted) + 1) div 2]);

% The pairs that have another cost, or are forbidden.
function int: seq_bin_exceptions(array[int] of int: rule) =
  let { int: usual = seq_bin_usual_cost(rule) } in sum(cost in seq_bin_table(rule))(cost != usual);

predicate seq_bin_by_exceptions(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: domain
) =
  let {
    int: usual = seq_bin_usual_cost(rule);
    array[int, int] of int: table = seq_bin_table(rule);
    array[int] of set of int: odd = array1d(seq_bin_listed(rule), [
      {v | v in seq_bin_listed(rule) where not (table[u, v] in {usual, seq_bin_forbidden})}
      | u in seq_bin_listed(rule)]);
  } in
  seq_bin_ban(x, seq_bin_recost(rule, 0, 0, 1), domain) /\
  n = base + usual * (length(x) - 1) +
    sum(i in 2..length(x), u in domain[i - 1], v in odd[u] intersect domain[i])(
      (table[u, v] - usual) * (x[i - 1] = u /\ x[i] = v));
