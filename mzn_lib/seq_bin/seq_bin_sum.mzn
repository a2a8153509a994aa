% The encoding "sum": one reified comparison per pair. It needs no bounds on x.

include "seq_bin_rule.mzn";

% For each consecutive pair, whether it has the given cost.
function array[int] of var bool: seq_bin_costing(
  array[int] of var int: x, array[int] of int: rule, int: cost
) =
  if seq_bin_by_zones(rule) then seq_bin_comparisons(x, rule, cost)
  else [seq_bin_clauses(x[i], x[i + 1], rule, cost) | i in 1..length(x) - 1]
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

% Clauses propagate holes, which an index computed from u and v would not. They spell out the runs
% of a set, because the solvers built into MiniZinc 2.10 get a reified `in` wrong.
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
  seq_bin_allowed(x, rule) /\ n = base + sum(seq_bin_costing(x, rule, 1));

function int: seq_bin_constant_count(array[int] of int: x, array[int] of int: rule) =
  sum(i in 2..length(x))(seq_bin_cost_of(rule, x[i - 1], x[i]));
