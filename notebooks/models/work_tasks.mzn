% Work Task Variation (Lagerkvist and Rattfeldt, CP 2025): share a day's activities among workers
% whose shifts are given. Nobody should stay on one for too short or too long a time, or come back
% to it too seldom or too often. It reads the public instances as they are.
%
%   seqbin solve work_tasks.mzn data/work_tasks_4x16.dzn

include "run_cost.mzn";

enum Resources;  % the workers
enum Activities;
enum Task = A(Activities) ++ {None};  % None is outside the shift

int: slots;
set of int: SlotsAndZero = 0..slots;
array[Resources, 1..slots] of opt Task: fixed;
array[Activities, 1..slots] of int: requirements;                 % exactly so many workers
array[Activities, SlotsAndZero] of int: activity_run_cost;        % by the length of a run
array[Activities, SlotsAndZero] of int: activity_frequency_cost;  % by a worker's number of runs

% The activities that need more workers than are pinned to them.
array[1..slots] of set of Task: wanted = [
  {A(a) | a in Activities where requirements[a, s] > count(w in Resources)(fixed[w, s] = A(a))}
  | s in 1..slots];
array[Task, SlotsAndZero] of int: by_length =
  array2d(Task, SlotsAndZero, array1d(activity_run_cost) ++ [0 | k in SlotsAndZero]);

array[Resources, 1..slots] of var Task: task;
var int: cost;

constraint forall(w in Resources, s in 1..slots)(
  task[w, s] in if occurs(fixed[w, s]) then {deopt(fixed[w, s])} else wanted[s] endif);
constraint forall(a in Activities, s in 1..slots)(
  sum(w in Resources)(task[w, s] = A(a)) = requirements[a, s]);

function var int: frequency_cost(Resources: w, Activities: a) =
  let {
    var int: runs = run_count(task[w, ..], A(a));
    % Implied, but without it a MIP solver's bound mixes no run with several, to avoid having one.
    constraint forall(s in 1..slots)((task[w, s] = A(a)) + (runs = 0) <= 1);
  } in activity_frequency_cost[a, runs];

constraint cost = sum(w in Resources)(
  run_cost(task[w, ..], by_length, "closed") +
  sum(a in Activities where max(activity_frequency_cost[a, ..]) > 0)(frequency_cost(w, a)));

solve :: int_search([task[w, s] | s in 1..slots, w in Resources], input_order, indomain_min)
  minimize cost;

function string: letter(Task: t) = if t = None then "." else show(A⁻¹(t)) endif;
output ["\(w): " ++ join(" ", [letter(t) | t in fix(task[w, ..])]) ++ "\n" | w in Resources] ++
  ["cost: \(cost)\n"];
