% Gecode 6.2's native globals, declared the way that MiniZinc has expected since 2.3.
% Each %%% line starts a file.
%
% Gecode knows among, count and nvalue by the names that models use. Declaring them captures the
% model's own calls, so each needs a reified form as well.

%%% fzn_all_different_int.mzn
predicate all_different_offset(array[int] of int: offset, array[int] of var int: x);
predicate fzn_all_different_int(array[int] of var int: x) = all_different_offset([0 | y in x], x);

%%% fzn_among.mzn
predicate among(var int: n, array[int] of var int: x, set of int: v);
predicate fzn_among(var int: n, array[int] of var int: x, set of int: v) = among(n, x, v);
predicate among_reif(var int: n, array[int] of var int: x, set of int: v, var bool: r) =
  r <-> n = sum(y in x)(y in v);

%%% fzn_bin_packing_load.mzn
predicate gecode_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: w, int: first);
predicate fzn_bin_packing_load(
  array[int] of var int: load, array[int] of var int: bin, array[int] of int: w
) = gecode_bin_packing_load(load, bin, w, min(index_set(load)));

%%% fzn_bin_packing_capa.mzn
include "fzn_bin_packing_load.mzn";
predicate fzn_bin_packing_capa(
  array[int] of int: c, array[int] of var int: bin, array[int] of int: w
) =
  let { array[index_set(c)] of var 0..sum(w): load } in
  forall(k in index_set(c))(load[k] <= c[k]) /\ fzn_bin_packing_load(load, bin, w);

%%% fzn_bin_packing.mzn
include "fzn_bin_packing_capa.mzn";
predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w) =
  let { set of int: bins = lb_array(bin)..ub_array(bin) } in
  fzn_bin_packing_capa(array1d(bins, [c | k in bins]), bin, w);

%%% fzn_circuit.mzn
predicate gecode_circuit(int: first, array[int] of var int: x);
predicate fzn_circuit(array[int] of var int: x) =
  if length(x) = 0 then true
  elseif length(x) = 1 then false  % as in MiniZinc's decomposition, which forbids x[i] = i
  else
    let { int: first = min(index_set(x)) } in
    if first >= 0 then gecode_circuit(first, x) else gecode_circuit(0, [y - first | y in x]) endif
  endif;

%%% fzn_count_eq.mzn
predicate count(array[int] of var int: x, var int: y, var int: c);
predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c) = count(x, y, c);
predicate count_reif(array[int] of var int: x, var int: y, var int: c, var bool: r);

%%% fzn_cumulative.mzn
include "seq_bin_cumulative.mzn";
predicate cumulatives(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b);
predicate seq_bin_native_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b
) = cumulatives(s, d, r, b);

%%% fzn_diffn.mzn
predicate gecode_nooverlap(
  array[int] of var int: x, array[int] of var int: dx,
  array[int] of var int: y, array[int] of var int: dy);
predicate fzn_diffn(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
) = if length(x) = 0 then true else gecode_nooverlap(x, dx, y, dy) endif;

%%% fzn_disjunctive_strict.mzn
predicate gecode_schedule_unary(array[int] of var int: s, array[int] of int: d);
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
  if is_fixed(d) /\ forall(span in d)(lb(span) > 0) then gecode_schedule_unary(s, fix(d))
  else forall(i, j in index_set(d) where i < j)(s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])
  endif;

%%% fzn_global_cardinality.mzn
predicate gecode_global_cardinality(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts);
predicate fzn_global_cardinality(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts
) = gecode_global_cardinality(x, cover, counts);

%%% fzn_global_cardinality_closed.mzn
predicate gecode_global_cardinality_closed(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts);
predicate fzn_global_cardinality_closed(
  array[int] of var int: x, array[int] of int: cover, array[int] of var int: counts
) = gecode_global_cardinality_closed(x, cover, counts);

%%% fzn_global_cardinality_low_up.mzn
include "fzn_global_cardinality.mzn";
predicate fzn_global_cardinality_low_up(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: lo, array[int] of int: hi
) =
  let { array[index_set(cover)] of var 0..length(x): counts } in
  forall(k in index_set(cover))(counts[k] in lo[k]..hi[k]) /\
  fzn_global_cardinality(x, cover, counts);

%%% fzn_global_cardinality_low_up_closed.mzn
include "fzn_global_cardinality_low_up.mzn";
predicate fzn_global_cardinality_low_up_closed(
  array[int] of var int: x, array[int] of int: cover, array[int] of int: lo, array[int] of int: hi
) = forall(y in x)(y in {v | v in cover}) /\ fzn_global_cardinality_low_up(x, cover, lo, hi);

%%% fzn_inverse.mzn
include "seq_bin_inverse.mzn";
predicate inverse_offsets(array[int] of var int: f, int: a, array[int] of var int: g, int: b);
predicate seq_bin_native_inverse(
  array[int] of var int: f, int: a, array[int] of var int: g, int: b
) = inverse_offsets(f, a, g, b);

%%% fzn_lex_less_bool.mzn
predicate array_bool_lt(array[int] of var bool: x, array[int] of var bool: y);
predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
  array_bool_lt(x, y);

%%% fzn_lex_less_int.mzn
predicate array_int_lt(array[int] of var int: x, array[int] of var int: y);
predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y) = array_int_lt(x, y);

%%% fzn_lex_lesseq_bool.mzn
predicate array_bool_lq(array[int] of var bool: x, array[int] of var bool: y);
predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) =
  array_bool_lq(x, y);

%%% fzn_lex_lesseq_int.mzn
predicate array_int_lq(array[int] of var int: x, array[int] of var int: y);
predicate fzn_lex_lesseq_int(array[int] of var int: x, array[int] of var int: y) =
  array_int_lq(x, y);

%%% fzn_nvalue.mzn
predicate nvalue(var int: n, array[int] of var int: x);
predicate fzn_nvalue(var int: n, array[int] of var int: x) = nvalue(n, x);
predicate nvalue_reif(var int: n, array[int] of var int: x, var bool: r) =
  let { var 0..length(x): distinct } in nvalue(distinct, x) /\ (r <-> n = distinct);

%%% fzn_regular.mzn
predicate gecode_regular(
  array[int] of var int: x, int: Q, int: S, array[int] of int: d, int: q0, set of int: F);
predicate fzn_regular(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F
) = gecode_regular(x, Q, S, array1d(d), q0, F);

%%% fzn_table_bool.mzn
include "fzn_table_int.mzn";
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  fzn_table_int([bool2int(b) | b in x], arrayXd(t, [bool2int(cell) | cell in t]));

%%% fzn_table_int.mzn
% Gecode's table is wrong if a variable occurs twice, and MiniZinc may make two variables one after
% it has compiled the call. So each gets a copy, tied by a constraint that MiniZinc cannot see into.
predicate all_equal_int(array[int] of var int: x);
predicate gecode_table_int(array[int] of var int: x, array[int] of int: t);
predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
  gecode_table_int([
    if is_fixed(y) then y
    else let { var dom(y): copy; constraint all_equal_int([y, copy]) :: domain } in copy
    endif | y in x], array1d(t));

%%% fzn_value_precede_int.mzn
predicate gecode_precede(array[int] of var int: x, int: s, int: t);
predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: x) = gecode_precede(x, s, t);
