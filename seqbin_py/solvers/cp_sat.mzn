% MiniZinc's library for pip's CP-SAT. Each %%% line starts a file. A predicate with no body is
% translated in cp_sat_model.py, and defined once more in verification.py.

%%% redefinitions.mzn
include "nosets.mzn";

% These must have no body. If a half form is rewritten, MiniZinc can take it for the full one.
predicate int_eq_imp(var int: a, var int: b, var bool: r);
predicate int_ne_imp(var int: a, var int: b, var bool: r);
predicate int_le_imp(var int: a, var int: b, var bool: r);
predicate int_lt_imp(var int: a, var int: b, var bool: r);
predicate int_lin_eq_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate int_lin_ne_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate int_lin_le_imp(array[int] of int: a, array[int] of var int: x, int: c, var bool: r);
predicate set_in_imp(var int: x, set of int: s, var bool: r);
predicate array_bool_and_imp(array[int] of var bool: x, var bool: r);
predicate bool_clause_imp(array[int] of var bool: yes, array[int] of var bool: no, var bool: r);

predicate int_pow(var int: x, var int: y, var int: z) =
  assert(has_bounds(y), "CP-SAT needs bounds on an exponent") /\
  forall(e in dom(y))(
    let { var int: power = product([x | _ in 1..abs(e)]) } in
    y = e -> z = if e < 0 then 1 div power else power endif);

%%% redefinitions-2.0.mzn
predicate bool_clause_reif(array[int] of var bool: yes, array[int] of var bool: no, var bool: r);
predicate array_int_maximum(var int: m, array[int] of var int: x);
predicate array_int_minimum(var int: m, array[int] of var int: x);
predicate array_float_maximum(var float: m, array[int] of var float: x);
predicate array_float_minimum(var float: m, array[int] of var float: x);

%%% fzn_all_different_int.mzn
predicate cp_sat_all_different(array[int] of var int: x);
predicate fzn_all_different_int(array[int] of var int: x) = cp_sat_all_different(array1d(x));

%%% fzn_subcircuit.mzn
predicate cp_sat_subcircuit(array[int] of var int: x, int: first);
predicate fzn_subcircuit(array[int] of var int: x) =
  if length(x) = 0 then true
  else forall(y in x)(y in index_set(x)) /\ cp_sat_subcircuit(array1d(x), min(index_set(x)))
  endif;

%%% fzn_circuit.mzn
include "fzn_subcircuit.mzn";
predicate fzn_circuit(array[int] of var int: x) =
  forall(i in index_set(x))(x[i] != i) /\ fzn_subcircuit(x);

%%% fzn_inverse.mzn
include "seq_bin_inverse.mzn";
predicate cp_sat_inverse(array[int] of var int: f, int: f_first, array[int] of var int: g, int: g_first);
predicate seq_bin_native_inverse(
  array[int] of var int: f, int: a, array[int] of var int: g, int: b
) = cp_sat_inverse(array1d(f), b, array1d(g), a);

%%% fzn_cumulative.mzn
predicate cp_sat_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b);
predicate fzn_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b
) =
  b >= 0 /\ forall(y in array1d(d) ++ array1d(r))(y >= 0) /\
  cp_sat_cumulative(array1d(s), array1d(d), array1d(r), b);

%%% fzn_disjunctive.mzn
include "fzn_cumulative.mzn";
predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
  fzn_cumulative(s, d, [1 | y in s], 1);

%%% fzn_disjunctive_strict.mzn
predicate cp_sat_disjunctive(array[int] of var int: s, array[int] of var int: d);
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  forall(y in d)(y >= 0) /\ cp_sat_disjunctive(array1d(s), array1d(d));

%%% fzn_diffn.mzn
% The native one is only for boxes that have an area.
predicate cp_sat_diffn(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: w, array[int] of var int: h);
predicate fzn_diffn(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: w, array[int] of var int: h
) =
  let { set of int: solid = {i | i in index_set(x) where lb(w[i]) > 0 /\ lb(h[i]) > 0} } in
  cp_sat_diffn(
    [x[i] | i in solid], [y[i] | i in solid], [w[i] | i in solid], [h[i] | i in solid]) /\
  forall(i, j in index_set(x) where i < j /\ not ({i, j} subset solid))(
    exists(a, b in {i, j} where a != b)(x[a] + w[a] <= x[b] \/ y[a] + h[a] <= y[b]));

%%% fzn_table_int.mzn
predicate cp_sat_table(array[int] of var int: x, array[int] of int: cells);
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  if length(t) = 0 then index_set_1of2(t) != {} else cp_sat_table(array1d(x), array1d(t)) endif;

%%% fzn_table_bool.mzn
include "fzn_table_int.mzn";
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  fzn_table_int([bool2int(y) | y in x], arrayXd(t, [bool2int(cell) | cell in t]));

%%% fzn_regular.mzn
predicate cp_sat_regular(
  array[int] of var int: x, int: symbols, array[int] of int: moves, int: start, set of int: final);
predicate fzn_regular(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  if length(x) = 0 then q0 in F
  elseif F = {} \/ max(d) = 0 then false
  else cp_sat_regular(array1d(x), S, array1d(d), q0, F)
  endif;
