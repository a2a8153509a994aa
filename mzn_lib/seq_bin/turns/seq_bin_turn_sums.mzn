% The plain decomposition of a turn rule. x is indexed from 1, and has at least two elements.

% The encoding "sum". It needs no bounds on x.
predicate seq_bin_turn_sum(var int: n, array[int] of var int: x, array[int] of int: turns) =
  n = sum(seq_bin_turn_counts(seq_bin_copies(x), turns));

% For each consecutive pair, whether it is counted. A turn is counted where it ends.
function array[int] of var bool: seq_bin_turn_counts(
  array[int] of var int: x, array[int] of int: turns
) =
  let {
    set of int: pairs = 1..length(x) - 1;
    array[int] of var bool: rise = [x[i] < x[i + 1] | i in pairs];
    array[int] of var bool: fall = [x[i] > x[i + 1] | i in pairs];
  } in
  if not seq_bin_counts_valleys(turns) then seq_bin_turning(rise, fall)
  elseif not seq_bin_counts_peaks(turns) then seq_bin_turning(fall, rise)
  else
    let {
      array[int] of var bool: peak = seq_bin_turning(rise, fall);
      array[int] of var bool: valley = seq_bin_turning(fall, rise);
    } in [peak[i] \/ valley[i] | i in pairs]
  endif;

% Whether each pair goes `back` after the last move before it went `forth`.
function array[int] of var bool: seq_bin_turning(
  array[int] of var bool: forth, array[int] of var bool: back
) :: promise_total =
  let {
    array[index_set(forth)] of var bool: went;
    constraint not went[1];
    constraint forall(i in 2..length(forth))(
      went[i] <-> forth[i - 1] \/ (went[i - 1] /\ not back[i - 1]));
  } in [went[i] /\ back[i] | i in index_set(back)];

% For a MIP solver: a flag for the direction at each step. x is bounded. In root context.
predicate seq_bin_turn_flags(var int: n, array[int] of var int: x, array[int] of int: turns) =
  let {
    % If the model bounds the same difference, MiniZinc finds that variable, and its bounds.
    array[int] of var int: step = [x[i] - x[i - 1] | i in 2..length(x)];
    array[int] of int: low = [min(0, min(dom(each))) | each in step];
    array[int] of int: high = [max(0, max(dom(each))) | each in step];
    array[int] of var int: rising =
      if seq_bin_counts_peaks(turns) then seq_bin_flags(step, 1, low, high) else [] endif;
    array[int] of var int: falling =
      if seq_bin_counts_valleys(turns) then seq_bin_flags(step, -1, low, high) else [] endif;
    int: m = length(step);
  } in
  n = sum(i in m + 1..length(rising))(rising[i]) + sum(i in m + 1..length(falling))(falling[i]) /\
  forall(i in 1..min([m, length(rising), length(falling)]))(
    rising[i] + falling[i] <= 1 /\
    if i > 1 then rising[i - 1] + falling[i - 1] <= rising[i] + falling[i] endif);

% For each step, whether the last move up to it had that sign; then for each, whether it turns back.
function array[int] of var int: seq_bin_flags(
  array[int] of var int: step, int: sign, array[int] of int: low, array[int] of int: high
) :: promise_total =
  let {
    array[int] of var int: flag = [let { var 0..1: a } in a | i in index_set(step)];
    array[int] of var int: turn = [let { var 0..bool2int(i > 1): a } in a | i in index_set(step)];
    constraint forall(i in index_set(step))(
      let {
        var int: was = if i > 1 then flag[i - 1] else 0 endif;
        int: forth = max(sign * low[i], sign * high[i]);
        int: back = -min(sign * low[i], sign * high[i]);
      } in
      was - flag[i] <= turn[i] /\ turn[i] <= was /\ turn[i] + flag[i] <= 1 /\
      % The flag changes only on a move.
      sign * step[i] <= forth * flag[i] - turn[i] /\
      sign * step[i] >= flag[i] - was + turn[i] - back * (1 - flag[i]));
  } in flag ++ turn;
