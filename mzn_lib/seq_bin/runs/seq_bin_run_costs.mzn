% The calls of run_cost.mzn, on plain integers. Include the fzn_ files of that one too.

% The rows of x's values, and the columns from 1. A run of m entries needs only the least of those
% past the m-th.
function array[int, int] of int: seq_bin_run_part(
  array[int, int] of int: cost, array[int] of set of int: domain
) =
  let {
    set of int: lengths = index_set_2of2(cost);
    set of int: values = assert(1 in lengths /\ min(lengths) >= 0,
      "run_cost: the columns of the cost array are lengths from 0 or 1, but are \(lengths)",
      seq_bin_covered("run_cost: the first index of the cost array",
        [index_set_1of2(cost)], domain));
    int: m = length(domain);
    set of int: columns = 1..min(max(lengths), m + 1);
  } in
  array2d(values, columns, [
    if k <= m then cost[v, k] else min(j in k..max(lengths))(cost[v, j]) endif
    | v in values, k in columns]);

predicate seq_bin_run_cost(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, string: named,
  string: encoding
) =
  let {
    string: chosen = seq_bin_resolved(encoding);
    array[int] of bool: ends = seq_bin_ends("run_cost", named);
    array[int, int] of int: part = seq_bin_run_part(cost, [dom(y) | y in x]);
  } in
  if length(x) = 0 then total = 0
  else
    forall(key in seq_bin_table_key(length(part)))(
      if not seq_bin_may_have_big_m(part, length(x)) then
        seq_bin_safe_run_cost(total, x, part, ends, chosen)
      elseif mzn_in_root_context(total) then
        % As in seq_bin_encode, so that it sees the bounds that the whole model gives the total.
        let {
          var bool: late;
          constraint late <-> seq_bin_big_m_run_cost(total, x, part, ends, chosen);
        } in late
      else seq_bin_reified(seq_bin_big_m_run_cost(total, x, part, ends, chosen))
      endif)
  endif;

predicate seq_bin_big_m_run_cost(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, array[int] of bool: ends,
  string: encoding
) = seq_bin_modest_run_cost(total, dom(total), x, cost, ends, encoding);

predicate seq_bin_big_m_run_cost_reif(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, array[int] of bool: ends,
  string: encoding, var bool: r
) =
  array_bool_and(
    [seq_bin_modest_run_cost(seq_bin_copy(total), dom(total), x, cost, ends, encoding)], r);

% An open run costs the least of several, so each table must keep the order of the costs. That takes
% one for those that are too high, and one for those that are too low.
predicate seq_bin_modest_run_cost(
  var int: total, set of int: totals, array[int] of var int: x, array[int, int] of int: cost,
  array[int] of bool: ends, string: encoding
) =
  let { set of int: range = seq_bin_modest(totals, cost, length(x), true) } in
  forall(low in {min(range)}, high in {max(range)})(
    seq_bin_safe_run_cost(total, x, seq_bin_cut_to(low..high, cost), ends, encoding) /\
    seq_bin_safe_run_cost(0, x, arrayXd(cost, [bool2int(k > high) | k in cost]), ends, encoding) /\
    seq_bin_safe_run_cost(0, x, arrayXd(cost, [-bool2int(k < low) | k in cost]), ends, encoding));

predicate seq_bin_safe_run_cost(
  var int: total, array[int] of var int: x, array[int, int] of int: cost, array[int] of bool: ends,
  string: encoding
) =
  if min(cost) = 0 /\ max(cost) = 0 then total = 0
  elseif length(x) = 1 \/ encoding != "auto" then
    seq_bin_call_runs(total, x, seq_bin_price_rule(length(x), ends, cost), encoding)
  elseif mzn_in_root_context(total) then fzn_run_cost(total, x, cost, ends)
  else seq_bin_reified(fzn_run_cost(total, x, cost, ends))
  endif;

function var int: seq_bin_run_count(array[int] of var int: x, int: v, string: encoding)
  :: promise_total =
  let {
    var 0..(length(x) + 1) div 2: n;
    constraint
      if length(x) <= 1 then n = sum(y in x)(y = v)
      elseif encoding = "auto" then fzn_run_count(n, x, v)
      else seq_bin_encode_run_count(n, x, v, encoding)
      endif;
  } in n;

% --- On constants

function int: seq_bin_constant_run_count(array[int] of int: x, int: v) =
  sum(i in index_set(x) where x[i] = v)(if i = 1 then 1 else bool2int(x[i - 1] != v) endif);

function int: seq_bin_constant_run_cost(
  array[int] of int: x, array[int, int] of int: cost, string: named
) =
  let {
    array[int] of bool: ends = seq_bin_ends("run_cost", named);
    array[int, int] of int: part = seq_bin_run_part(cost, [{v} | v in x]);
    int: m = length(x);
    array[int] of int: last = [i | i in 1..m where x[i] != x[min(i + 1, m)] \/ i = m];
    int: runs = length(last);
    int: joined = if ends[3] /\ runs > 1 then bool2int(x[1] = x[m]) else 0 endif;
  } in
  sum(j in 1..runs - joined)(
    let {
      int: columns = max(index_set_2of2(part));
      int: k = min(columns,
        if j > 1 then last[j] - last[j - 1]
        elseif joined = 1 then last[1] + m - last[runs - 1]
        else last[1]
        endif);
      bool: open = (j = 1 /\ ends[1]) \/ (j = runs /\ ends[2]);
    } in min(c in k..if open then columns else k endif)(part[x[last[j]], c]));
