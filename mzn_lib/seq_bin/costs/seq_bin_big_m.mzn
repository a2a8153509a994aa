% A big-M cost often stands for "not allowed". Where the bounds of the total rule it out, its pairs
% are banned and get a modest cost, so that no running total passes what a solver can hold.

% Totals up to this are safe on every solver, within a MIP solver's tolerance of 10^-6 too.
int: seq_bin_safe_total = 100000;

% What the modest costs may add to a total. "dp" needs four times a total, and Chuffed's integers
% end at 500 million.
int: seq_bin_spare_total = 100000000;

test seq_bin_may_have_big_m(array[int, int] of int: cost, int: pairs) =
  let { int: safe = seq_bin_safe_total div pairs } in min(cost) < -safe \/ safe < max(cost);

% The range to which the costs can be cut, since no sequence with a cost outside it has one of the
% `totals`. With `gaps` there may be fewer pairs. The range is wide enough, if that is safe, for a
% path through its ends to stay worse than any other.
function set of int: seq_bin_modest(
  set of int: totals, array[int, int] of int: cost, int: pairs, bool: gaps
) =
  let {
    int: least = if gaps then min(0, min(cost)) else min(cost) endif;
    int: most = if gaps then max(0, max(cost)) else max(cost) endif;
    int: low =
      if seq_bin_summable(min(totals), 1) /\ seq_bin_summable(most, pairs)
      then min(totals) - (pairs - 1) * most
      else least
      endif;
    int: high =
      if seq_bin_summable(max(totals), 1) /\ seq_bin_summable(least, pairs)
      then max(totals) - (pairs - 1) * least
      else most
      endif;
    array[int] of int: possible = [0] ++ [each | each in cost where low <= each /\ each <= high];
    int: spare = seq_bin_spare_total div pairs;
    int: margin = min(pairs * min(max(possible) - min(possible), spare) + 1, spare);
  } in min(possible) - margin..max(possible) + margin;

function array[int, int] of int: seq_bin_cut_to(set of int: range, array[int, int] of int: cost) =
  arrayXd(cost, [max(min(range), min(each, max(range))) | each in cost]);

% 1 for each cost outside the range.
function array[int, int] of int: seq_bin_outside(set of int: range, array[int, int] of int: cost) =
  arrayXd(cost, [bool2int(not (each in range)) | each in cost]);
