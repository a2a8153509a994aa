% The encoding "flow" for a run rule: a variable for each whole run, up to the length past which
% each further entry costs the same. x is indexed from 1, and bounded. In root context.

% The most variables that one call may have. No smaller form is of use to a MIP solver.
int: seq_bin_largest_run_flow = 10000000;

% About how many variables it has, at most.
function int: seq_bin_run_flow_size(array[int] of int: rule, array[int] of set of int: domain) =
  sum(seq_bin_sizes(domain)) * min(seq_bin_columns(rule), length(domain));

predicate seq_bin_run_flow(
  var int: total, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: domain
) =
  if seq_bin_has_limits(rule) then seq_bin_length_inequalities(x, rule, domain, true) endif /\
  if not seq_bin_has_costs(rule) then total = 0
  else
    let {
      int: m = length(x);
      % On a ring, the first entry comes once more.
      array[int] of int: at = [i | i in 1..m] ++ [1 | once in 1..bool2int(seq_bin_is_ring(rule))];
      array[int] of var int: y = [x[i] | i in at];
      array[int] of set of int: own = [domain[i] | i in at];
      set of int: priced =
        {v | v in array_union(domain) where seq_bin_row_columns(rule)[seq_bin_row(rule, v)] > 0};
      array[int] of int: value = [v | v in priced];
      array[int, int] of var int: on = array2d(index_set(value), index_set(y),
        [each | v in value, each in seq_bin_on(y, own, v)]);
      array[int, int] of var int: start = arrayXd(on,
        [each | k in index_set(value), each in seq_bin_run_starts(y, own, on[k, ..], value[k])]);
    } in
    % A run that stops gives way to a start of another priced value, or to a value that is free.
    forall(i in 2..length(y) where card(own[i - 1] union own[i]) > 2 /\ card(priced) > 1)(
      forall(k in index_set(value) where value[k] in own[i - 1] /\ value[k] in own[i])(
        start[k, i] + on[k, i - 1] - on[k, i] <=
        sum(other in index_set(value) where other != k)(start[other, i]) +
        if own[i] subset priced then 0 else 1 - sum(on[.., i]) endif)) /\
    total = sum(k in index_set(value))(
      seq_bin_value_flow(on[k, ..], start[k, ..], {i | i in 1..m where value[k] in domain[i]},
        {i | i in 1..m where domain[i] = {value[k]}}, rule, seq_bin_row(rule, value[k])))
  endif;

% The cost of the runs of one value, which `may` be at some positions and `must` be at some. On a
% ring, `on` and `start` have an entry for the first position after the last.
function var int: seq_bin_value_flow(
  array[int] of var int: on, array[int] of var int: start, set of int: may, set of int: must,
  array[int] of int: rule, int: row
) =
  let {
    int: m = seq_bin_horizon(rule);
    bool: ring = seq_bin_is_ring(rule);
    set of int: gaps =
      ((1..m) diff may) union if ring then {i + m | i in (1..m) diff may} else {m + 1} endif;
    % How long a run from each position can be, and how long any can.
    array[int] of int: room = [min((gaps intersect i..2 * m + 1) union {i + m}) - i | i in 1..m];
    int: reach = max(room);
    array[int] of int: closed = seq_bin_cost_row(seq_bin_closed_costs(rule), row, reach);
    array[int] of int: open =
      if (seq_bin_open_start(rule) /\ 1 in may) \/ (seq_bin_open_end(rule) /\ m in may)
      then seq_bin_cost_row(seq_bin_open_costs(rule), row, reach)
      else closed
      endif;
    int: slope = if reach > 1 then closed[reach] - closed[reach - 1] else 0 endif;
    % What a long run saves by being the last, unless it might be open for being the first too.
    int: saving =
      if seq_bin_open_start(rule) /\ 1 in may then 0 else closed[reach] - open[reach] endif;
    % From this length on, each entry adds the slope, wherever the run is. Past `reach`, none does.
    int: long = 1 + max([0] ++ [
      k | k in 1..reach
      where open[k] + saving != closed[k] \/ closed[k] + (reach - k) * slope != closed[reach]]);
    array[int] of var int: begins = [start[if ring /\ i = 1 then m + 1 else i endif] | i in 1..m];
  } in
  if long = 1 /\ not ring then
    (closed[1] - slope) * sum(begins) + slope * sum(on) - saving * on[m]
  else
    let {
      % The positions before and after the sequence: round a ring, or else 0.
      array[int] of int: at = array1d(-m..2 * m + 1,
        [ if ring then (i + 2 * m - 1) mod m + 1 else i * bool2int(i in 1..m) endif
        | i in -m..2 * m + 1]);
      set of int: lengths = 1..min(long, reach);
      % A run from i of k entries; if k is `long`, of k or more.
      array[int, int] of var int: run = array2d(0..m, lengths, [
        if i > 0 /\ k <= room[max(i, 1)] /\ not (at[i - 1] in must) /\
          (k = long \/ not (at[i + k] in must)) /\ not (ring /\ k = m)
        then let { var 0..1: a } in a
        else 0
        endif
        | i in 0..m, k in lengths]);
      % The position is past the first `long` entries of a run.
      array[int] of var int: rest = array1d(0..m, [
        if i > 0 /\ long < reach /\ at[i - min(long, m)] > 0 /\
          room[max(1, at[i - min(long, m)])] > long
        then let { var 0..1: a } in a
        else 0
        endif
        | i in 0..m]);
      % A ring that is one run has no start.
      var 0..bool2int(ring /\ reach = m): whole;
      constraint forall(i in may)(
        sum(k in lengths)(run[i, k]) = begins[i] /\
        sum(k in lengths)(run[at[i - k + 1], k]) + rest[i] - rest[at[i + 1]] =
          on[i] + if i < length(on) then start[i + 1] - on[i + 1] else 0 endif /\
        if long < reach then rest[i] <= rest[at[i - 1]] + run[at[i - long], long] endif);
      constraint if ring then
        on[1] = whole + rest[1] + sum(k in lengths, i in 2 - k..1)(run[at[i], k]) /\
        if reach = m then on[1] <= whole + sum(begins) endif
      endif;
    } in
    closed[reach] * whole + slope * sum(rest) - saving * rest[m] +
    sum(i in may, k in lengths where k <= room[i])(
      run[i, k] *
      if (i = 1 /\ seq_bin_open_start(rule)) \/ (i + k > m /\ seq_bin_open_end(rule))
      then open[k]
      else closed[k]
      endif)
  endif;

function array[int] of int: seq_bin_cost_row(array[int, int] of int: cost, int: row, int: reach) =
  [cost[row, min(k, max(index_set_2of2(cost)))] | k in 1..reach];
