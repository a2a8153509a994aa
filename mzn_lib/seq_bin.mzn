include "fzn_seq_bin.mzn";
include "fzn_seq_bin_reif.mzn";
include "fzn_seq_bin_table.mzn";
include "fzn_seq_bin_table_reif.mzn";
include "seq_bin/seq_bin_encodings.mzn";

/** @group globals.counting
  \a b holds on every consecutive pair of \a x, and \a n is the number of \a c-stretches: one more
  than the number of pairs on which \a c fails, or 0 if \a x is empty.

  Each of \a c and \a b is a name ("=", "!=", "<", "<=", ">", ">=", "true"), or a two-dimensional
  Boolean array indexed by the values of \a x.
*/
predicate seq_bin(var int: n, array[$$I] of var $$E: x, string: c, string: b) =
  seq_bin(n, x, c, b, "auto");

predicate seq_bin(
  var int: n, array[$$I] of var $$E: x, array[int, int] of bool: c, array[int, int] of bool: b
) = seq_bin(n, x, c, b, "auto");

predicate seq_bin(
  var int: n, array[$$I] of var $$E: x, array[int, int] of bool: c, string: b
) = seq_bin(n, x, c, b, "auto");

predicate seq_bin(
  var int: n, array[$$I] of var $$E: x, string: c, array[int, int] of bool: b
) = seq_bin(n, x, c, b, "auto");

/** @group globals.counting
  As above, with \a encoding one of "auto", "sum", "cuts", "flow", "dp" and "regular".
*/
predicate seq_bin(var int: n, array[$$I] of var $$E: x, string: c, string: b, string: encoding) =
  let {
    array[int] of bool: joins = seq_bin_named(c);
    array[int] of bool: allows = seq_bin_named(b);
    string: chosen = seq_bin_resolved(encoding);
  } in
  if length(x) <= 1 then n = length(x)
  elseif chosen != "auto" then seq_bin_call(n, 1, array1d(x), seq_bin_rule(joins, allows), chosen)
  elseif mzn_in_root_context(n) then fzn_seq_bin(n, array1d(x), joins, allows)
  else seq_bin_reified(fzn_seq_bin(n, array1d(x), joins, allows))
  endif;

predicate seq_bin(
  var int: n, array[$$I] of var $$E: x, array[int, int] of bool: c, array[int, int] of bool: b,
  string: encoding
) =
  let { array[int] of set of int: domain = [dom(y) | y in x] } in
  seq_bin_tables(n, array1d(x), seq_bin_table(c, seq_bin_covered("c", c, domain)),
    seq_bin_table(b, seq_bin_covered("b", b, domain)), encoding);

predicate seq_bin(
  var int: n, array[$$I] of var $$E: x, array[int, int] of bool: c, string: b,
  string: encoding
) =
  let { set of int: values = seq_bin_covered("c", c, [dom(y) | y in x]) } in
  seq_bin_tables(n, array1d(x), seq_bin_table(c, values), seq_bin_table(b, values), encoding);

predicate seq_bin(
  var int: n, array[$$I] of var $$E: x, string: c, array[int, int] of bool: b,
  string: encoding
) =
  let { set of int: values = seq_bin_covered("b", b, [dom(y) | y in x]) } in
  seq_bin_tables(n, array1d(x), seq_bin_table(c, values), seq_bin_table(b, values), encoding);

predicate seq_bin_tables(
  var int: n, array[int] of var int: x, array[int, int] of bool: c, array[int, int] of bool: b,
  string: encoding
) =
  let { string: chosen = seq_bin_resolved(encoding) } in
  if length(x) <= 1 then n = length(x)
  else
    forall(key in seq_bin_table_key(length(c)))(
      if chosen != "auto" then seq_bin_call(n, 1, x, seq_bin_rule(c, b), chosen)
      elseif mzn_in_root_context(n) then fzn_seq_bin_table(n, x, c, b)
      else seq_bin_reified(fzn_seq_bin_table(n, x, c, b))
      endif)
  endif;
