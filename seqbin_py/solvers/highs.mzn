% What pip's HiGHS changes in MiniZinc's linear library, in the notation of install/repairs.py.

%%% redefs_lin_halfreifs.mzn + aux_float_le_zero_if_0 aux_float_lt_zero_if_0
% MiniZinc makes a comparison of floats strict by a margin of 10^-6, which loses solutions among
% smaller numbers. Here the margin is a variable, and program.py chooses its value.
predicate seq_bin_is_margin(var float: margin);
function var float: seq_bin_margin() :: promise_total =
  if occurs(float_EPS) then float_lt_EPS
  else let { var 0.0..float_lt_EPS: margin; constraint seq_bin_is_margin(margin) } in margin
  endif;

% With p = 1 - b written out, x - 0.005 <= M * p would become x + M * b <= M + 0.005, and rounding
% that sum loses the digits that matter. So p stays a variable of its own.
function var float: seq_bin_switch(var int: p) :: promise_total =
  let { var 0.0..1.0: switch; constraint int2float(p, switch) } in switch;

predicate aux_float_le_zero_if_0(var float: x, var int: p) =
  if not has_bounds(x) \/ is_fixed(p) then seq_bin_old_aux_float_le_zero_if_0(x, p)
  elseif lb(x) > 0.0 then p = 1
  else x <= seq_bin_above(ub(x)) * seq_bin_switch(p)
  endif;
predicate aux_float_lt_zero_if_0(var float: x, var int: p) =
  if not has_bounds(x) \/ is_fixed(p) then seq_bin_old_aux_float_lt_zero_if_0(x, p)
  elseif lb(x) >= 0.0 then p = 1
  else x + seq_bin_margin() <= seq_bin_above(ub(x) + float_lt_EPS) * seq_bin_switch(p)
  endif;

% A bound that the compiler has added up may have been rounded down.
function float: seq_bin_above(float: bound) = max(0.0, bound) * 1.000000000001;

%%% redefinitions.mzn + float_lt
predicate float_lt(var float: x, var float: y) =
  x + seq_bin_margin() <= y /\ if is_fixed(x) \/ is_fixed(y) then x <= y else true endif;

%%% redefs_lin_reifs.mzn + float_le_reif__POST float_ge_reif__POST float_ne__POST
% The pass over domains would take these, and needs a margin that is a constant.
predicate float_le_reif__POST(var float: x, float: y, var int: b, float: margin) =
  aux_float_le_if_1(x, y, b) /\ aux_float_gt_if_0(x, y, b);
predicate float_ge_reif__POST(var float: x, float: y, var int: b, float: margin) =
  aux_float_ge_if_1(x, y, b) /\ aux_float_lt_if_0(x, y, b);
predicate float_ne__POST(var float: x, float: y, float: margin) = float_ne__SIMPLE(x, y);
