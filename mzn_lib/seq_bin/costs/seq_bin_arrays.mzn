% The calls that price pairs from an array: change_cost, and change with a relation array.
% `what` names the array in a message. Include fzn_change_cost*.mzn too.

function array[int, int] of int: seq_bin_ones(array[int, int] of bool: relation) =
  arrayXd(relation, [bool2int(holds) | holds in relation]);

function array[int, int] of int: seq_bin_part(array[int, int] of int: cost, set of int: values) =
  array2d(values, values, [cost[u, v] | u, v in values]);

function set of int: seq_bin_covered_by(
  string: what, array[int, int] of int: cost, array[int] of set of int: domain
) = seq_bin_covered(what, [index_set_1of2(cost), index_set_2of2(cost)], domain);

predicate seq_bin_by_array(
  string: what, var int: total, array[int] of var int: x, array[int, int] of int: cost,
  string: encoding
) =
  let {
    string: chosen = seq_bin_resolved(encoding);
    array[int, int] of int: part =
      seq_bin_part(cost, seq_bin_covered_by(what, cost, [dom(y) | y in x]));
  } in
  if length(x) <= 1 then total = 0
  else forall(key in seq_bin_table_key(length(part)))(seq_bin_any_costs(total, x, [], part, chosen))
  endif;

% The array need not cover the idle value, which MiniZinc leaves in the domains of optional entries.
% So a value outside it cannot be an error, unless its entry is known to occur. It makes the call
% false, as it would any access of the array.
predicate seq_bin_by_array_opt(
  string: what, var int: total, array[int] of var opt int: x, array[int, int] of int: cost,
  string: encoding
) = seq_bin_all_within(x, cost) /\ seq_bin_by_array_within(what, total, x, cost, encoding);

% Skips the entries that are outside the array too, so that every x has a total.
predicate seq_bin_by_array_within(
  string: what, var int: total, array[int] of var opt int: given, array[int, int] of int: cost,
  string: encoding
) =
  let {
    string: chosen = seq_bin_resolved(encoding);
    array[int] of var opt int: x = seq_bin_entries(given);
    array[int] of set of int: domain = [dom(y) | y in seq_bin_contents(x)];
    set of int: checked = seq_bin_covered_by(what, cost, [
      domain[i] diff {0} | i in index_set(x) where domain[i] != {0} /\ seq_bin_is_present(x[i])]);
    set of int: values = index_set_1of2(cost) intersect index_set_2of2(cost) intersect
      if seq_bin_bounded(domain) then seq_bin_span(domain) else index_set_1of2(cost) endif;
    array[int, int] of int: part = seq_bin_part(cost, values);
  } in
  if length(x) <= 1 \/ values = {} then total = 0
  else forall(key in seq_bin_table_key(length(part)))(seq_bin_any_costs(total, [], x, part, chosen))
  endif;

% The sequence is x, or else the optional entries. The other is empty.
predicate seq_bin_any_costs(
  var int: total, array[int] of var int: x, array[int] of var opt int: entry,
  array[int, int] of int: cost, string: encoding
) =
  if not seq_bin_may_have_big_m(cost, length(x) + length(entry) - 1) then
    seq_bin_safe_costs(total, x, entry, cost, encoding)
  elseif mzn_in_root_context(total) then
    % As in seq_bin_encode, so that it sees the bounds that the whole model gives the total.
    let {
      var bool: late;
      constraint late <-> seq_bin_big_m_costs(total, x, entry, cost, encoding);
    } in late
  else seq_bin_reified(seq_bin_big_m_costs(total, x, entry, cost, encoding))
  endif;

predicate seq_bin_big_m_costs(
  var int: total, array[int] of var int: x, array[int] of var opt int: entry,
  array[int, int] of int: cost, string: encoding
) = seq_bin_modest_costs(total, dom(total), x, entry, cost, encoding);

predicate seq_bin_big_m_costs_reif(
  var int: total, array[int] of var int: x, array[int] of var opt int: entry,
  array[int, int] of int: cost, string: encoding, var bool: r
) =
  array_bool_and(
    [seq_bin_modest_costs(seq_bin_copy(total), dom(total), x, entry, cost, encoding)], r);

% The loop is over what may change between passes, as for seq_bin_pass_key.
predicate seq_bin_modest_costs(
  var int: total, set of int: totals, array[int] of var int: x, array[int] of var opt int: entry,
  array[int, int] of int: cost, string: encoding
) =
  let {
    set of int: range = seq_bin_modest(totals, cost, length(x) + length(entry) - 1, length(x) = 0);
    array[int, int] of int: banned = seq_bin_outside(range, cost);
    array[int] of var opt int: left = seq_bin_entries(entry);
  } in
  if length(x) + length(left) <= 1 then total = 0
  else
    forall(low in {min(range)}, high in {max(range)})(
      seq_bin_safe_costs(total, x, left, seq_bin_cut_to(low..high, cost), encoding) /\
      if max(banned) = 1 then seq_bin_safe_costs(0, x, left, banned, "sum") else true endif)
  endif;

predicate seq_bin_safe_costs(
  var int: total, array[int] of var int: x, array[int] of var opt int: entry,
  array[int, int] of int: cost, string: encoding
) =
  if length(x) > 0 then
    if encoding != "auto" then seq_bin_call_costs(total, x, cost, encoding)
    elseif mzn_in_root_context(total) then fzn_change_cost(total, x, cost)
    else seq_bin_reified(fzn_change_cost(total, x, cost))
    endif
  elseif encoding != "auto" then seq_bin_skip_costs(total, entry, cost, encoding)
  elseif mzn_in_root_context(total) then fzn_change_cost_opt(total, entry, cost)
  else seq_bin_reified(fzn_change_cost_opt(total, entry, cost))
  endif;

predicate seq_bin_all_within(array[int] of var opt int: x, array[int, int] of int: cost) =
  forall(y in x)(
    occurs(y) -> seq_bin_within(y, index_set_1of2(cost) intersect index_set_2of2(cost)));

% The total as a function, which is undefined where the call is false for every total.
function var int: seq_bin_array_total(
  string: what, array[int] of var opt int: x, array[int, int] of int: cost, string: encoding
) =
  let { constraint seq_bin_all_within(x, cost) } in seq_bin_total_within(what, x, cost, encoding);

function var int: seq_bin_total_within(
  string: what, array[int] of var opt int: x, array[int, int] of int: cost, string: encoding
) :: promise_total =
  let {
    var seq_bin_declared_totals(cost, length(x) - 1): total;
    constraint seq_bin_by_array_within(what, total, x, cost, encoding);
  } in total;

function int: seq_bin_constant_total(
  string: what, array[int] of opt int: x, array[int, int] of int: cost
) =
  let {
    array[int] of int: y = seq_bin_constants(x);
    set of int: checked = seq_bin_covered_by(what, cost, [{v} | v in y]);
  } in sum(i in 2..length(y))(cost[y[i - 1], y[i]]);
