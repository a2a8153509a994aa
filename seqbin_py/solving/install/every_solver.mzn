% Repairs of MiniZinc's own library, which every solver's declarations here include.
% Each %%% line starts a file.

%%% fzn_table_int_reif.mzn
% The standard one is wrong unless x is indexed from 1.
predicate fzn_table_int_reif(array[int] of var int: x, array[int, int] of int: t, var bool: r) =
  let { array[int] of var int: y = array1d(x); array[int] of int: cells = array1d(t) } in
  r <-> exists(row in 0..card(index_set_1of2(t)) - 1)(
    forall(j in index_set(y))(y[j] = cells[row * length(y) + j]));

%%% fzn_sliding_sum_reif.mzn
% The standard one lacks a pair of parentheses, and so lets r be true of any x.
predicate fzn_sliding_sum_reif(int: low, int: up, int: size, array[int] of var int: x, var bool: r) =
  let { array[int] of var int: y = array1d(x) } in
  r <-> forall(i in 1..length(y) - size + 1)(
    let { var int: total = sum(j in i..i + size - 1)(y[j]) } in total >= low /\ total <= up);

%%% seq_bin_inverse.mzn
% For a native inverse that takes no empty arrays, and no index below 0. The solver's own file
% defines seq_bin_native_inverse.
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  if length(f) != length(g) then false
  elseif length(f) = 0 then true
  else
    let { int: a = min(index_set(g)); int: b = min(index_set(f)) } in
    forall(y in f)(y in index_set(g)) /\ forall(y in g)(y in index_set(f)) /\
    if a >= 0 /\ b >= 0 then seq_bin_native_inverse(f, a, g, b)
    else seq_bin_native_inverse([y - a | y in f], 0, [y - b | y in g], 0)
    endif
  endif;

%%% seq_bin_cumulative.mzn
% For a native cumulative that takes a task of no duration to need its resource all the same. The
% solver's own file defines seq_bin_native_cumulative.
predicate fzn_cumulative(
  array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: b
) =
  let { set of int: tasks = {i | i in index_set(s) where ub(d[i]) > 0 /\ ub(r[i]) > 0} } in
  b >= 0 /\
  if tasks = {} then true
  else
    seq_bin_native_cumulative([s[i] | i in tasks], [d[i] | i in tasks],
      [if lb(d[i]) > 0 then r[i] else r[i] * bool2int(d[i] > 0) endif | i in tasks], b)
  endif;
