include "fzn_run_lengths.mzn";
include "fzn_run_lengths_reif.mzn";
include "seq_bin/seq_bin_runs.mzn";

/** @group globals.counting
  Each maximal run of a value v in \a x has a length in \a shortest[v]..\a longest[v].

  Each of \a shortest and \a longest is an array indexed by the values of \a x, or one integer
  for all. A longest may be infinity. \a ends says how the first and the last run are judged:
  "closed", as they stand; "open", as runs that may go on outside \a x, and so have no least
  length; "open start" or "open end", the same at one end; or "ring", as one run if their values
  are equal. An optional last argument names the encoding, as for \p change.
*/
predicate run_lengths(array[$$I] of var $$E: x, int: shortest, int: longest, string: ends) =
  run_lengths(x, shortest, longest, ends, "auto");

predicate run_lengths(
  array[$$I] of var $$E: x, array[int] of int: shortest, array[int] of int: longest, string: ends
) = run_lengths(x, shortest, longest, ends, "auto");

predicate run_lengths(
  array[$$I] of var $$E: x, array[int] of int: shortest, int: longest, string: ends
) = run_lengths(x, shortest, longest, ends, "auto");

predicate run_lengths(
  array[$$I] of var $$E: x, int: shortest, array[int] of int: longest, string: ends
) = run_lengths(x, shortest, longest, ends, "auto");

predicate run_lengths(
  array[$$I] of var $$E: x, int: shortest, int: longest, string: ends, string: encoding
) = seq_bin_run_lengths(array1d(x), 0, [shortest], [longest], ends, encoding);

predicate run_lengths(
  array[$$I] of var $$E: x, array[int] of int: shortest, array[int] of int: longest, string: ends,
  string: encoding
) =
  let {
    set of int: values = seq_bin_limited("run_lengths", shortest, longest, [dom(y) | y in x]);
  } in
  forall(key in seq_bin_table_key(card(values)))(
    seq_bin_run_lengths(array1d(x), if values = {} then 0 else min(values) endif,
      seq_bin_table(shortest, values), seq_bin_table(longest, values), ends, encoding));

predicate run_lengths(
  array[$$I] of var $$E: x, array[int] of int: shortest, int: longest, string: ends,
  string: encoding
) = run_lengths(x, shortest, arrayXd(shortest, [longest | k in shortest]), ends, encoding);

predicate run_lengths(
  array[$$I] of var $$E: x, int: shortest, array[int] of int: longest, string: ends,
  string: encoding
) =
  let {
    set of int: checked =
      seq_bin_covered_by("run_lengths: the array longest", longest, [dom(y) | y in x]);
  } in run_lengths(x, arrayXd(longest, [shortest | k in longest]), longest, ends, encoding);

predicate seq_bin_run_lengths(
  array[int] of var int: x, int: least, array[int] of int: shortest, array[int] of int: longest,
  string: named, string: encoding
) =
  let {
    string: chosen = seq_bin_resolved(encoding);
    array[int] of bool: ends = seq_bin_ends("run_lengths", named);
    int: m = length(x);
    % Lengths that contradict each other still do so when they are cut.
    array[int] of int: low = [max(0, min(k, m + 1)) | k in shortest];
    array[int] of int: high = [
      if shortest[k] <= longest[k] then max(0, min(longest[k], m + 1)) else 0 endif
      | k in index_set(longest)];
  } in
  if m = 0 then true
  elseif m = 1 \/ chosen != "auto" then
    seq_bin_call_runs(0, x, seq_bin_length_rule(m, ends, least, low, high, 0), chosen)
  elseif mzn_in_root_context(m) then fzn_run_lengths(x, least, low, high, ends)
  else seq_bin_reified(fzn_run_lengths(x, least, low, high, ends))
  endif;

% --- Lengths such as 5 / 2, which MiniZinc would report as a call with no matching signature

predicate run_lengths(array[$$I] of var $$E: x, float: shortest, float: longest, string: ends) =
  seq_bin_fractional(show(shortest), show(longest));

predicate run_lengths(
  array[$$I] of var $$E: x, array[int] of float: shortest, array[int] of float: longest,
  string: ends
) = seq_bin_fractional(show(shortest), show(longest));

predicate run_lengths(
  array[$$I] of var $$E: x, array[int] of float: shortest, float: longest, string: ends
) = seq_bin_fractional(show(shortest), show(longest));

predicate run_lengths(
  array[$$I] of var $$E: x, float: shortest, array[int] of float: longest, string: ends
) = seq_bin_fractional(show(shortest), show(longest));

predicate run_lengths(
  array[$$I] of var $$E: x, float: shortest, float: longest, string: ends, string: encoding
) = run_lengths(x, shortest, longest, ends);

predicate run_lengths(
  array[$$I] of var $$E: x, array[int] of float: shortest, array[int] of float: longest,
  string: ends, string: encoding
) = run_lengths(x, shortest, longest, ends);

predicate run_lengths(
  array[$$I] of var $$E: x, array[int] of float: shortest, float: longest, string: ends,
  string: encoding
) = run_lengths(x, shortest, longest, ends);

predicate run_lengths(
  array[$$I] of var $$E: x, float: shortest, array[int] of float: longest, string: ends,
  string: encoding
) = run_lengths(x, shortest, longest, ends);

test seq_bin_fractional(string: shortest, string: longest) =
  assert(false, "run_lengths: the lengths must be whole numbers of type int, but are " ++
    shortest ++ " and " ++ longest ++ ". Round them with ceil and floor, or divide with div");
