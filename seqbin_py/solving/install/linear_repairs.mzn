% Repairs of MiniZinc's library for MIP solvers, in the notation of repairs.py.

%%% redefinitions.mzn + int_pow
% Its table has pow(0, -1), which is undefined and fails the whole model.
predicate int_pow(var int: x, var int: y, var int: z) =
  let {
    set of int: bases = lb(x)..ub(x);
    set of int: exponents = lb(y)..ub(y);
    array[int, int] of int: powers = array2d(bases, exponents,
      [if a = 0 /\ b < 0 then 0 else pow(a, b) endif | a in bases, b in exponents]);
  } in (y < 0 -> x != 0) /\ z = powers[x, y];

%%% redefinitions.mzn + set_in
% Without the pass over domains, it makes a variable for each value of x, however many they are.
predicate set_in(var int: x, set of int: s) =
  if fPostprocessDomains \/ not has_bounds(x) then seq_bin_old_set_in(x, s)
  elseif ub(x) - lb(x) <= nMZN__UnaryLenMax_setIn then seq_bin_old_set_in(x, s)
  else
    let {
      array[int] of int: ends = set_to_ranges(s intersect (lb(x)..ub(x)));
      array[1..length(ends) div 2] of var 0..1: chosen;
    } in
    sum(chosen) = 1 /\ x >= sum(k in index_set(chosen))(ends[2 * k - 1] * chosen[k]) /\
    x <= sum(k in index_set(chosen))(ends[2 * k] * chosen[k])
  endif;

%%% fzn_subcircuit.mzn + fzn_subcircuit
% It lets a successor be no node.
predicate fzn_subcircuit(array[int] of var int: x) =
  forall(y in x)(y in index_set(x)) /\ seq_bin_old_fzn_subcircuit(x);
