% Internal. The encoding "auto": a strong encoding while the model can afford one, and the sum
% otherwise. Costs are in the units of seq_bin_dp_size; 2,000 to 5,000 compile in a second.

include "seq_bin_dp.mzn";
include "seq_bin_regular.mzn";
include "seq_bin_rule.mzn";
include "seq_bin_sum.mzn";
include "seq_bin_values.mzn";

predicate seq_bin_auto(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  if seq_bin_needs_sum(domain, rule) then seq_bin_sum(n, base, x, rule)
  else
    let {
      var int: spent = seq_bin_spent(30000);
      int: left = if seq_bin_looks_loose(domain, rule) then 1000 else ub(spent) endif - lb(spent);
      int: dp = seq_bin_dp_size(domain, rule);
      % Chuffed unrolls the table once per symbol read, at about 100 bytes an entry.
      int: unrolled = 2 * length(x) * seq_bin_regular_size(counted, domain, rule);
      int: regular = unrolled div 300;
      % Where it is much the dearer, it must leave dp room for the calls that are still to come.
      int: reserve = if regular > 2 * dp then 10000 else 0 endif;
    } in
    if unrolled <= 750000 /\ regular + reserve <= left then
      spent >= lb(spent) + regular /\ seq_bin_regular(n, base, x, rule, counted, domain)
    elseif dp <= min(left, 10000) then
      spent >= lb(spent) + dp /\ seq_bin_dp(n, base, x, rule, counted, domain)
    else seq_bin_sum(n, base, x, rule)
    endif
  endif;

% What the model has spent so far is this variable's lower bound: MiniZinc has no other state that
% one call can leave for the next. Equal calls share their result, and no constraint mentions the
% variable, so it does not reach the solver.
function var int: seq_bin_spent(int: budget) :: promise_total =
  let { var 0..budget: spent } in spent;

% The values are too many to list, or there is nothing to gain: x is fixed, or no pair is counted,
% or every pair is.
test seq_bin_needs_sum(array[int] of set of int: domain, array[int] of int: rule) =
  let { int: values = sum(seq_bin_sizes(domain)) } in
  values > 10000 \/ values = length(domain) \/
  not ({0, 1} subset {rule[k] | k in seq_bin_cost_slots(rule)});

% Under =, != and smooth, one value that every position shares gives one extreme count, and the
% other takes only alternating. The sum's bounds are then as good as any, at least before search.
% MiniZinc's array_intersect never returns on some sets with holes.
test seq_bin_looks_loose(array[int] of set of int: domain, array[int] of int: rule) =
  seq_bin_by_zones(rule) /\ rule[2] = rule[4] /\
  exists(v in domain[arg_min(seq_bin_sizes(domain))])(forall(values in domain)(v in values));
