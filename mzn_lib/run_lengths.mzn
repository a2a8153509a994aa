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

% --- On a group of values

/** @group globals.counting
  Each maximal stretch of entries of \a x that are in \a values has a length in
  \a shortest..\a longest. The other values have no limits. \a ends and the optional encoding are as
  above.
*/
predicate run_lengths(
  array[$$I] of var $$E: x, set of $$E: values, int: shortest, int: longest, string: ends
) = run_lengths(x, values, shortest, longest, ends, "auto");

predicate run_lengths(
  array[$$I] of var $$E: x, set of $$E: values, int: shortest, int: longest, string: ends,
  string: encoding
) = seq_bin_group_lengths(array1d(x), values, shortest, longest, ends, encoding);

% The runs are those of 0s and 1s. A group and its complement mark the same side with 1, so that
% they share those variables and their starts.
predicate seq_bin_group_lengths(
  array[int] of var int: x, set of int: values, int: shortest, int: longest, string: ends,
  string: encoding
) =
  let {
    array[int] of set of int: domain = [dom(y) | y in x];
    bool: is_marked = seq_bin_is_marked(values, domain);
    set of int: marked = if is_marked then values else array_union(domain) diff values endif;
  } in
  forall(key in {seq_bin_pass_key({}, domain)})(
    seq_bin_run_lengths(seq_bin_marks(x, domain, marked), 0,
      if is_marked then [1, shortest] else [shortest, 1] endif,
      if is_marked then [infinity, longest] else [longest, infinity] endif, ends, encoding));

% The smaller side is marked, since a single value has the starts of the other calls on x. Of two
% equal sides, it is the one with the greatest value, which leaves 0s and 1s as they are.
test seq_bin_is_marked(set of int: values, array[int] of set of int: domain) =
  if length(domain) = 0 \/ not seq_bin_bounded(domain) then true
  else
    let {
      set of int: every = array_union(domain);
      int: excess = card(every intersect values) - card(every diff values);
    } in excess < 0 \/ (excess = 0 /\ max(every) in values)
  endif;

% For each entry, 1 if it is one of the values.
function array[int] of var int: seq_bin_marks(
  array[int] of var int: x, array[int] of set of int: domain, set of int: values
) =
  [ let { set of int: own = domain[i] intersect values } in
    if own = {} then 0
    elseif own = domain[i] then 1
    elseif min(own) = max(own) then seq_bin_on([x[i]], [domain[i]], min(own))[1]
    else seq_bin_is_in(x[i], own)
    endif
  | i in index_set(x)];

% By comparisons, since the WebAssembly builds are wrong on a reified `in`.
function var int: seq_bin_is_in(var int: y, set of int: values) :: promise_total =
  let {
    array[int] of int: ends = set_to_ranges(values);
    var bool: is = exists(k in 1..length(ends) div 2)(ends[2 * k - 1] <= y /\ y <= ends[2 * k]);
  } in bool2int(is);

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

predicate run_lengths(
  array[$$I] of var $$E: x, set of $$E: values, float: shortest, float: longest, string: ends
) = run_lengths(x, shortest, longest, ends);

predicate run_lengths(
  array[$$I] of var $$E: x, set of $$E: values, float: shortest, float: longest, string: ends,
  string: encoding
) = run_lengths(x, shortest, longest, ends);

test seq_bin_fractional(string: shortest, string: longest) =
  assert(false, "run_lengths: the lengths must be whole numbers of type int, but are " ++
    shortest ++ " and " ++ longest ++ ". Round them with ceil and floor, or divide with div");
