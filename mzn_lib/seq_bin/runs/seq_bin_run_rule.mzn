% A run rule says which lengths a run of each value may have, what each length costs, and how the
% first and the last run are judged. run_lengths, run_cost and stretches are cases of it.
%
% Only the fields below and the native solver index the array:
%
%   [m, open start, open end, ring, least value, rows (1 if all values are alike), columns]
%   ++ for each row: shortest ++ for each row: longest ++ for each row: the cost of each length
%
% m is the length of x. A longest of m is no limit, and one of 0 bans the value. A run that is
% longer than the last column costs that column.

% --- Making a rule

% Whether the start is open, whether the end is, and whether x is a ring.
function array[int] of bool: seq_bin_ends(string: what, string: ends) =
  assert(exists(known in ["closed", "open", "open start", "open end", "ring"])(ends = known),
    what ++ ": unknown ends \"" ++ ends ++
    "\": use one of \"closed\", \"open\", \"open start\", \"open end\" and \"ring\"",
    [ends = "open" \/ ends = "open start", ends = "open" \/ ends = "open end", ends = "ring"]);

array[int] of bool: seq_bin_closed_ends = [false, false, false];

% The lengths, and the rows of `cost`, are those of the values from `least` on, or one for all.
function array[int] of int: seq_bin_run_rule(
  int: m, array[int] of bool: ends, int: least, array[int] of int: shortest,
  array[int] of int: longest, array[int, int] of int: cost
) :: cache_result =
  let {
    int: width = card(index_set_2of2(cost));
    int: priced = length(cost) div width;
    array[int] of int: cell = array1d(cost);
    array[int] of bool: usable = [
      max(1, shortest[k]) <= longest[k] /\ (shortest[k] <= m \/ ends[1] \/ ends[2])
      | k in index_set(shortest)];
    array[int] of int: low =
      [if usable[k] then max(1, min(shortest[k], m + 1)) else 1 endif | k in index_set(usable)];
    array[int] of int: high =
      [if usable[k] then min(longest[k], m) else 0 endif | k in index_set(usable)];
    int: columns = max([1] ++ [
      k | r in 0..priced - 1, k in 2..width where cell[r * width + k] != cell[r * width + k - 1]]);
    bool: alike = min(low) = max(low) /\ min(high) = max(high) /\
      forall(k in width + 1..length(cell))(cell[k] = cell[k - width]);
    set of int: rows = 1..if alike then 1 else max(length(low), priced) endif;
  } in
  [m] ++ [bool2int(each) | each in ends] ++ [least * bool2int(not alike), card(rows), columns] ++
  [low[min(r, length(low))] | r in rows] ++ [high[min(r, length(high))] | r in rows] ++
  [cell[(min(r, priced) - 1) * width + k] | r in rows, k in 1..columns];

function array[int] of int: seq_bin_length_rule(
  int: m, array[int] of bool: ends, int: least, array[int] of int: shortest,
  array[int] of int: longest, int: cost
) = seq_bin_run_rule(m, ends, least, shortest, longest, [| cost |]);

% `cost` has a row for each value, and at most m + 1 columns.
function array[int] of int: seq_bin_price_rule(
  int: m, array[int] of bool: ends, array[int, int] of int: cost
) = seq_bin_run_rule(m, ends, min(index_set_1of2(cost)), [1], [m], cost);

% --- Its fields

function int: seq_bin_horizon(array[int] of int: rule) = rule[1];
test seq_bin_open_start(array[int] of int: rule) = rule[2] = 1;
test seq_bin_open_end(array[int] of int: rule) = rule[3] = 1;
test seq_bin_is_ring(array[int] of int: rule) = rule[4] = 1;
function int: seq_bin_first_value(array[int] of int: rule) = rule[5];
function int: seq_bin_rows(array[int] of int: rule) = rule[6];
function int: seq_bin_columns(array[int] of int: rule) = rule[7];

% By row, from 1.
function array[int] of int: seq_bin_shortest(array[int] of int: rule) =
  [rule[7 + r] | r in 1..seq_bin_rows(rule)];

function array[int] of int: seq_bin_longest(array[int] of int: rule) =
  [rule[7 + seq_bin_rows(rule) + r] | r in 1..seq_bin_rows(rule)];

% By row and length.
function array[int, int] of int: seq_bin_closed_costs(array[int] of int: rule) :: cache_result =
  array2d(1..seq_bin_rows(rule), 1..seq_bin_columns(rule),
    [rule[k] | k in 8 + 2 * seq_bin_rows(rule)..length(rule)]);

% --- What follows from them

function int: seq_bin_row(array[int] of int: rule, int: v) =
  if seq_bin_rows(rule) = 1 then 1 else v - seq_bin_first_value(rule) + 1 endif;

function set of int: seq_bin_row_values(array[int] of int: rule) =
  seq_bin_first_value(rule)..seq_bin_first_value(rule) + seq_bin_rows(rule) - 1;

% What a run costs at an open end: the least from its own length on.
function array[int, int] of int: seq_bin_open_costs(array[int] of int: rule) :: cache_result =
  let { array[int, int] of int: cost = seq_bin_closed_costs(rule) } in
  arrayXd(cost, [
    min(cost[r, k..seq_bin_columns(rule)])
    | r in index_set_1of2(cost), k in index_set_2of2(cost)]);

% By row, the length from which all runs cost the same; but 0 if they are all free.
function array[int] of int: seq_bin_row_columns(array[int] of int: rule) :: cache_result =
  let { array[int, int] of int: cost = seq_bin_closed_costs(rule) } in
  [ max([0] ++ [
      k | k in index_set_2of2(cost) where cost[r, k] != if k > 1 then cost[r, k - 1] else 0 endif])
  | r in index_set_1of2(cost)];

test seq_bin_has_limits(array[int] of int: rule) =
  max(seq_bin_shortest(rule)) > 1 \/ min(seq_bin_longest(rule)) < seq_bin_horizon(rule);

test seq_bin_has_costs(array[int] of int: rule) =
  exists(each in seq_bin_closed_costs(rule))(each != 0);

% Whether the total is the number of runs of an x that is no ring.
test seq_bin_counts_runs(array[int] of int: rule) =
  not seq_bin_is_ring(rule) /\ forall(each in seq_bin_closed_costs(rule))(each = 1);

% What the total can be, from the length of x alone.
function set of int: seq_bin_run_totals(array[int] of int: rule) =
  let {
    int: m = seq_bin_horizon(rule);
    int: open = bool2int(seq_bin_open_start(rule)) + bool2int(seq_bin_open_end(rule));
    int: runs = min(m, m div min(seq_bin_shortest(rule)) + open);
    int: least = min(seq_bin_closed_costs(rule));
    int: most = max(seq_bin_closed_costs(rule));
  } in
  if least >= 0 then least elseif seq_bin_summable(least, m) then runs * least else -infinity endif
  ..
  if most <= 0 then most elseif seq_bin_summable(most, m) then runs * most else infinity endif;

% --- Rules from rules

% The costs alone.
function array[int] of int: seq_bin_without_limits(array[int] of int: rule) =
  seq_bin_run_rule(seq_bin_horizon(rule),
    [seq_bin_open_start(rule), seq_bin_open_end(rule), seq_bin_is_ring(rule)],
    seq_bin_first_value(rule), [1], [seq_bin_horizon(rule)], seq_bin_closed_costs(rule));

% The limits alone. Those of a ring are for seq_bin_unrolled, with both ends open.
function array[int] of int: seq_bin_limits(array[int] of int: rule) =
  let {
    int: m = seq_bin_horizon(rule);
    bool: ring = seq_bin_is_ring(rule);
  } in
  seq_bin_length_rule(m, [ring \/ seq_bin_open_start(rule), ring \/ seq_bin_open_end(rule), false],
    seq_bin_first_value(rule), seq_bin_shortest(rule),
    [if k = m then m + 1 else k endif | k in seq_bin_longest(rule)], 0);

% The positions of x. A ring goes on until every run that is too short or too long shows.
function array[int] of int: seq_bin_unrolled(array[int] of int: rule) =
  let { int: m = seq_bin_horizon(rule) } in
  [i | i in 1..m] ++
  if seq_bin_is_ring(rule) then
    [i | i in 1..max(seq_bin_shortest(rule) ++ [k | k in seq_bin_longest(rule) where k < m])]
  else []
  endif;
