% The plain decomposition of a run rule: a running length, and a look-up where each run ends. It
% needs no bounds on an x whose values are alike. x is indexed from 1.

% The encoding "sum".
predicate seq_bin_run_sum(var int: total, array[int] of var int: given, array[int] of int: rule) =
  let { array[int] of var int: x = seq_bin_copies(given) } in
  seq_bin_lengths(x, rule) /\ total = seq_bin_run_prices(x, rule);

% The runs have their lengths, in any context.
predicate seq_bin_lengths(array[int] of var int: given, array[int] of int: whole) =
  if not seq_bin_has_limits(whole) then true
  else
    let {
      array[int] of var int: x = [given[i] | i in seq_bin_unrolled(whole)];
      array[int] of int: rule = seq_bin_limits(whole);
      int: m = seq_bin_horizon(rule);
      array[int] of int: low = seq_bin_shortest(rule);
      int: top = max(low ++ [k + 1 | k in seq_bin_longest(rule) where k < m]);
      array[int] of int: high = [if k < m then k else top endif | k in seq_bin_longest(rule)];
      array[int] of var bool: goes_on = seq_bin_goes_on(x, false);
      array[int] of var int: run = seq_bin_running_lengths(goes_on, top, false);
    } in
    forall(i in index_set(x))(
      run[i] <= seq_bin_by_value(high, x[i], rule) /\
      if max(low) > 1 /\ (i < length(x) \/ not seq_bin_open_end(rule)) then
        goes_on[i] \/ run[i] >= seq_bin_by_value(low, x[i], rule) \/
        (seq_bin_open_start(rule) /\ i < top /\ run[i] = i)
      endif)
  endif;

% The sum of the runs' costs.
function var int: seq_bin_run_prices(array[int] of var int: x, array[int] of int: rule)
  :: promise_total =
  let {
    int: m = length(x);
    bool: ring = seq_bin_is_ring(rule);
    array[int, int] of int: closed = seq_bin_closed_costs(rule);
  } in
  if not seq_bin_has_costs(rule) then 0
  elseif min(closed) = max(closed) /\ not ring then
    min(closed) * (1 + sum(i in 2..m)(x[i - 1] != x[i]))
  else
    let {
      int: top = min(seq_bin_columns(rule), m);
      array[int] of var bool: goes_on = seq_bin_goes_on(x, ring);
      array[int] of var int: run = seq_bin_running_lengths(goes_on, top, ring);
    } in
    sum(i in 1..m)(
      let {
        % The first run is the one whose length is its position.
        array[int, int] of int: table = seq_bin_prices_by_length(rule, top,
          if i = m /\ seq_bin_open_end(rule) then 1..top
          elseif i <= top /\ seq_bin_open_start(rule) then {i}
          else {}
          endif);
        var 0..top: ended;
        constraint (goes_on[i] <-> ended = 0) /\ (goes_on[i] \/ ended = run[i]);
      } in
      table[if seq_bin_rows(rule) = 1 then 1 else seq_bin_row_of(x[i], rule) endif, ended])
  endif;

% By row and length, where a length of 0 is a run that goes on.
function array[int, int] of int: seq_bin_prices_by_length(
  array[int] of int: rule, int: top, set of int: open_lengths
) :: cache_result =
  let {
    array[int, int] of int: closed = seq_bin_closed_costs(rule);
    array[int, int] of int: open =
      if open_lengths = {} then closed else seq_bin_open_costs(rule) endif;
  } in
  array2d(index_set_1of2(closed), 0..top, [
    if k = 0 then 0 elseif k in open_lengths then open[r, k] else closed[r, k] endif
    | r in index_set_1of2(closed), k in 0..top]);

% Whether the run of each entry takes in the next. A constant ring ends with its last entry.
function array[int] of var bool: seq_bin_goes_on(array[int] of var int: x, bool: ring) =
  let { array[int] of var bool: same = [x[i] = x[i + 1] | i in 1..length(x) - 1] } in
  same ++ [if ring then x[length(x)] = x[1] /\ not forall(same) else false endif];

% For each entry, the length of its run so far; but no more than `top`.
function array[int] of var int: seq_bin_running_lengths(
  array[int] of var bool: goes_on, int: top, bool: ring
) :: promise_total =
  let {
    int: m = length(goes_on);
    array[int] of var int: run =
      [let { var 1..if ring then top else min(i, top) endif: k } in k | i in 1..m];
    constraint forall(i in 1..m - bool2int(not ring) where top > 1)(
      (goes_on[i] <-> run[i mod m + 1] > 1) /\
      (goes_on[i] -> run[i mod m + 1] = min(run[i] + 1, top)));
  } in run;

% The entry for y's value, of an array by row.
function var int: seq_bin_by_value(array[int] of int: by_row, var int: y, array[int] of int: rule)
  :: promise_total =
  if min(by_row) = max(by_row) then min(by_row) else by_row[seq_bin_row_of(y, rule)] endif;

function var int: seq_bin_row_of(var int: y, array[int] of int: rule) =
  seq_bin_place(y, seq_bin_row_values(rule));
