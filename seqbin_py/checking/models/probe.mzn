% Finds a solution for each target that has one, in one run: branch and bound on the target's
% number visits them in turn. The wishes only steer the search, towards values not yet seen.

include "in_turn.mzn";

% The targets of part k are first_target[k]..first_target[k + 1] - 1. Target 0 goes with
% which = 0.
array[int] of int: first_target;
array[int] of int: target_variable;
array[int] of int: target_value;
int: turns;
array[int] of int: wishes;  % nothing, or for each variable a value per turn

var lb(which)..length(target_value): target;
var 1..turns: turn;
array[int] of var bool: granted =
  [v[j] = [wishes[(j - 1) * turns + k] | k in 1..turns][turn] | j in 1..length(wishes) div turns];

constraint forall(k in parts)(which >= k <-> target >= first_target[k]);
constraint forall(t in index_set(target_value))(
  target = t -> v[target_variable[t]] = target_value[t] /\ turn = 1 + t mod turns);

% Chuffed tries an objective's best value first, whatever the annotation. With `spare`, the
% objective is not `target`. A constant in bool_search would crash it.
var bool: spare;

solve :: seq_search([
  choose_part,
  int_search([target], input_order, indomain_min),
  int_search([bool2int(b) | b in [spare] ++ granted], input_order, indomain_max),
  int_search(v, input_order, indomain_min),
]) maximize 2 * target + spare;
