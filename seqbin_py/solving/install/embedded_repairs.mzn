% Repairs of the embedded build's libraries, in the notation of repairs.py.
% tests/solving/test_globals.py and test_embedded.py have the calls that they are for.

%%% chuffed_internal/redefinitions.mzn gecode_presolver/redefinitions.mzn +
% Chuffed gets 0 added to any set that has holes, and Gecode fails on a plain set_in.
% `constraint x in S` still just sets x's domain.
predicate seq_bin_in_runs(var int: x, array[int] of int: ends) =
  exists(k in 1..length(ends) div 2)(ends[2 * k - 1] <= x /\ x <= ends[2 * k]);
predicate set_in(var int: x, set of int: s) = seq_bin_in_runs(x, set_to_ranges(s));
predicate set_in_reif(var int: x, set of int: s, var bool: r) =
  r <-> seq_bin_in_runs(x, set_to_ranges(s));

%%% gecode_presolver/gecode.mzn +
include "sliding_among.mzn";

%%% gecode_presolver/fzn_increasing_bool.mzn gecode_presolver/fzn_decreasing_bool.mzn

%%% gecode_presolver/fzn_int_set_channel.mzn gecode_presolver/fzn_roots.mzn

%%% gecode_presolver/fzn_inverse.mzn
include "seq_bin_inverse.mzn";
predicate gecode_inverse_offsets(array[int] of var int: f, int: a, array[int] of var int: g, int: b);
predicate seq_bin_native_inverse(
  array[int] of var int: f, int: a, array[int] of var int: g, int: b
) = gecode_inverse_offsets(f, a, g, b);

%%% gecode_presolver/fzn_cumulative.mzn
include "seq_bin_cumulative.mzn";
predicate gecode_cumulatives(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b);
% Its test for a unary resource is right only if the two least heights come first. Two tasks that
% need nothing make sure of that.
predicate seq_bin_native_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b
) = gecode_cumulatives([0, 0] ++ s, [1, 1] ++ d, [0, 0] ++ r, b);

%%% chuffed_internal/fzn_cost_regular.mzn chuffed_internal/fzn_connected.mzn

%%% chuffed_internal/fzn_dag.mzn chuffed_internal/fzn_steiner.mzn chuffed_internal/fzn_tree_int.mzn

%%% chuffed_internal/fzn_dtree_int.mzn chuffed_internal/fzn_dpath_int.mzn

%%% chuffed_internal/fzn_bounded_dpath_int.mzn

%%% chuffed_internal/fzn_inverse.mzn
include "seq_bin_inverse.mzn";
predicate inverse_offsets(array[int] of var int: f, int: a, array[int] of var int: g, int: b);
predicate seq_bin_native_inverse(
  array[int] of var int: f, int: a, array[int] of var int: g, int: b
) = inverse_offsets(f, a, g, b);

%%% chuffed_internal/fzn_disjunctive.mzn
include "fzn_cumulative.mzn";
predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
  fzn_cumulative(s, d, arrayXd(s, [1 | y in s]), 1);

%%% chuffed_internal/fzn_disjunctive_strict.mzn
predicate chuffed_disjunctive_strict(array[int] of var int: s, array[int] of int: d);
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  forall(span in d)(span >= 0) /\
  if is_fixed(d) /\ forall(span in d)(lb(span) > 0) then chuffed_disjunctive_strict(s, fix(d))
  else forall(i, j in index_set(d) where i < j)(s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])
  endif;

%%% chuffed_internal/fzn_table_int.mzn
% It accepts what is no row if a variable has values below 0.
predicate chuffed_table_int(array[int] of var int: x, array[int] of int: t);
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  let { array[int] of int: cells = array1d(t); int: least = min([0] ++ cells) } in
  if length(x) = 0 then index_set_1of2(t) != {}
  elseif length(x) = 1 then forall(y in x)(y in {v | v in cells})
  else
    forall(y in x)(y >= least) /\
    chuffed_table_int([y - least | y in x], [v - least | v in cells])
  endif;

%%% chuffed_internal/redefinitions.mzn +
% It crashes on a Boolean that has become a constant.
annotation bool_search(array[int] of var bool: x, ann: select, ann: choice, ann: explore) =
  int_search([bool2int(b) | b in x], select, choice, explore);

%%% chuffed_internal/redefinitions.mzn +
% Chuffed divides only variables of one sign. repairs.py has `div` call this.
predicate seq_bin_div(var int: x, var int: y, var int: z) =
  if lb(x) >= 0 /\ lb(y) >= 0 /\ lb(z) >= 0 then int_div(x, y, z)
  else
    let {
      var 0..ub(abs(x)): size;
      constraint int_div(abs(x), max(1, abs(y)), size);
    } in z = if (x < 0) = (y < 0) then size else -size endif
  endif;

%%% chuffed_internal/fzn_cumulative.mzn + fzn_cumulative
include "seq_bin_cumulative.mzn";
predicate seq_bin_native_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b
) = seq_bin_old_fzn_cumulative(s, d, r, b);

%%% chuffed_internal/fzn_regular.mzn + fzn_regular
% Its native one crashes on a single variable.
predicate fzn_regular(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  if length(x) = 1 then array1d(x)[1] in {v | v in 1..S where d[q0, v] in F}
  else seq_bin_old_fzn_regular(x, Q, S, d, q0, F)
  endif;
