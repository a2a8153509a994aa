include "fzn_stretches.mzn";
include "fzn_stretches_reif.mzn";
include "seq_bin/seq_bin_runs.mzn";

/** @group globals.counting
  \a x has \a n maximal runs of equal values, and each run of a value v, the first and the last
  included, has a length in \a shortest[v]..\a longest[v].

  Each of \a shortest and \a longest is an array indexed by the values of \a x, or one integer
  for all. A longest may be infinity.
*/
predicate stretches(var int: n, array[$$I] of var $$E: x, int: shortest, int: longest) =
  stretches(n, x, shortest, longest, "auto");

predicate stretches(
  var int: n, array[$$I] of var $$E: x, array[int] of int: shortest, array[int] of int: longest
) = stretches(n, x, shortest, longest, "auto");

predicate stretches(
  var int: n, array[$$I] of var $$E: x, array[int] of int: shortest, int: longest
) = stretches(n, x, shortest, longest, "auto");

predicate stretches(
  var int: n, array[$$I] of var $$E: x, int: shortest, array[int] of int: longest
) = stretches(n, x, shortest, longest, "auto");

/** @group globals.counting
  As above, with \a encoding one of "auto", "sum", "cuts", "flow", "dp" and "regular".
*/
predicate stretches(
  var int: n, array[$$I] of var $$E: x, int: shortest, int: longest, string: encoding
) = seq_bin_stretches(n, array1d(x), 0, [shortest], [longest], encoding);

predicate stretches(
  var int: n, array[$$I] of var $$E: x, array[int] of int: shortest, array[int] of int: longest,
  string: encoding
) =
  let { set of int: values = seq_bin_limited("stretches", shortest, longest, [dom(y) | y in x]) } in
  if length(x) = 0 then stretches(n, x, 0, 0, encoding)
  else
    forall(key in seq_bin_table_key(card(values)))(
      seq_bin_stretches(n, array1d(x), min(values),
        seq_bin_table(shortest, values), seq_bin_table(longest, values), encoding))
  endif;

predicate stretches(
  var int: n, array[$$I] of var $$E: x, array[int] of int: shortest, int: longest, string: encoding
) =
  stretches(n, x, shortest, arrayXd(shortest, [longest | k in shortest]), encoding);

predicate stretches(
  var int: n, array[$$I] of var $$E: x, int: shortest, array[int] of int: longest, string: encoding
) =
  let {
    set of int: checked =
      seq_bin_covered_by("stretches: the array longest", longest, [dom(y) | y in x]);
  } in stretches(n, x, arrayXd(longest, [shortest | k in longest]), longest, encoding);

predicate seq_bin_stretches(
  var int: n, array[int] of var int: x, int: least, array[int] of int: shortest,
  array[int] of int: longest, string: encoding
) =
  let {
    string: chosen = seq_bin_resolved(encoding);
    int: m = length(x);
    array[int] of int: low = [max(0, min(k, m + 1)) | k in shortest];
    array[int] of int: high = [max(0, min(k, m + 1)) | k in longest];
  } in
  if m = 0 then n = 0
  elseif m = 1 \/ chosen != "auto" then
    seq_bin_call_runs(
      n, x, seq_bin_length_rule(m, seq_bin_closed_ends, least, low, high, 1), chosen)
  elseif mzn_in_root_context(n) then fzn_stretches(n, x, least, low, high)
  else seq_bin_reified(fzn_stretches(n, x, least, low, high))
  endif;
