% The encoding "sum": one reified comparison per pair. It needs no bounds on x.

% For each consecutive pair, whether it has the given cost.
function array[int] of var bool: seq_bin_costing(
  array[int] of var int: x, array[int] of int: rule, int: cost
) =
  if seq_bin_by_comparison(rule) then seq_bin_comparisons(x, rule, cost)
  elseif card(seq_bin_listed(rule)) <= 8 then
    [seq_bin_clauses(x[i], x[i + 1], rule, cost) | i in 1..length(x) - 1]
  else
    let {
      array[int, int] of int: table = seq_bin_lookup(rule);
      array[int, int] of bool: has = arrayXd(table, [each = cost | each in table]);
      array[int] of var int: at = seq_bin_keys(x, rule);
    } in [has[at[i], at[i + 1]] | i in 1..length(x) - 1]
  endif;

function array[int] of var bool: seq_bin_comparisons(
  array[int] of var int: x, array[int] of int: rule, int: cost
) =
  let {
    set of int: pairs = 1..length(x) - 1;
    int: t = seq_bin_tolerance(rule);
    bool: rise = seq_bin_rise(rule) = cost;
    bool: near = seq_bin_near(rule) = cost;
    bool: fall = seq_bin_fall(rule) = cost;
  } in
  if rise = near /\ near = fall then [near | i in pairs]
  elseif t > 0 then [x[i] + t < x[i + 1] \/ x[i + 1] + t < x[i] | i in pairs]  % smooth's jumps
  elseif rise /\ fall then [x[i] != x[i + 1] | i in pairs]
  elseif rise /\ near then [x[i] <= x[i + 1] | i in pairs]
  elseif fall /\ near then [x[i] >= x[i + 1] | i in pairs]
  elseif rise then [x[i] < x[i + 1] | i in pairs]
  elseif fall then [x[i] > x[i + 1] | i in pairs]
  else [x[i] = x[i + 1] | i in pairs]
  endif;

% Clauses propagate holes on every solver, but take long to compile on many values. They spell out
% the runs of a set, because the solvers built into MiniZinc 2.10 get a reified `in` wrong.
predicate seq_bin_clauses(var int: u, var int: v, array[int] of int: rule, int: cost) =
  let {
    set of int: values = seq_bin_listed(rule);
    set of int: from = values intersect lb(u)..ub(u);
  } in
  forall(w in values intersect dom(v))(
    let { array[int] of int: ends = set_to_ranges(seq_bin_before(rule, from, w, cost)) } in
    v = w -> exists(k in 1..length(ends) div 2)(
      if ends[2 * k - 1] = ends[2 * k] then u = ends[2 * k]
      else ends[2 * k - 1] <= u /\ u <= ends[2 * k]
      endif));

predicate seq_bin_allowed(array[int] of var int: x, array[int] of int: rule) =
  if seq_bin_forbids(rule) then forall(seq_bin_costing(x, seq_bin_recost(rule, 0, 0, 1), 0))
  else true
  endif;

predicate seq_bin_sum(var int: n, int: base, array[int] of var int: x, array[int] of int: rule) =
  if seq_bin_priced(rule) then
    let { array[int] of var int: price = seq_bin_prices(x, rule) } in
    forall(each in price)(each != seq_bin_forbidden) /\ n = base + sum(price)
  else seq_bin_allowed(x, rule) /\ n = base + sum(seq_bin_costing(x, rule, 1))
  endif;

function array[int] of var int: seq_bin_prices(array[int] of var int: x, array[int] of int: rule) =
  let {
    array[int, int] of int: table = seq_bin_lookup(rule);
    array[int] of var int: at = seq_bin_keys(x, rule);
  } in [table[at[i], at[i + 1]] | i in 1..length(x) - 1];

% The table, and what x indexes it by. That is x itself, unless row * width would pass 32 bits.
function array[int, int] of int: seq_bin_lookup(array[int] of int: rule) =
  let { int: d = card(seq_bin_listed(rule)) } in
  if seq_bin_far(rule) then array2d(1..d, 1..d, seq_bin_table(rule)) else seq_bin_table(rule) endif;

function array[int] of var int: seq_bin_keys(array[int] of var int: x, array[int] of int: rule) =
  if seq_bin_far(rule) then [seq_bin_place(y, seq_bin_listed(rule)) | y in x] else x endif;

test seq_bin_far(array[int] of int: rule) = abs(min(seq_bin_listed(rule))) > 10000;

% smooth's count, for a tolerance that is a variable.
function var int: seq_bin_jumps(var int: tolerance, array[int] of var int: x) =
  sum(i in 2..length(x))(abs(x[i - 1] - x[i]) > tolerance);

function int: seq_bin_constant_count(array[int] of int: x, array[int] of int: rule) =
  sum(i in 2..length(x))(seq_bin_cost_of(rule, x[i - 1], x[i]));
