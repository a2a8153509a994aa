% A ward's roster. Every shift is covered, and each nurse has:
% - runs of 2 to 5 days on one shift or off duty, and at most 4 nights in a row;
% - at most 6 working days in a row;
% - days off after nights, and no early shift after a late one;
% - as many working days as any other nurse, give or take 2.
% The fewer the runs, the steadier the life.
%
%   seqbin solve roster.mzn data/roster_8x28.dzn

include "global_cardinality.mzn";
include "stretches.mzn";

enum Shift = {Early, Late, Night, Off};

int: nurses;
int: days;
array[Shift] of int: needed;                         % nurses on each shift, at least, every day
array[1..nurses, 1..days] of set of Shift: willing;  % what each nurse can do on each day

array[Shift] of int: longest = [5, 5, 4, 5];

array[1..nurses, 1..days] of var Shift: roster;
array[1..nurses, 1..days] of var 0..1: working =
  array2d(1..nurses, 1..days, [bool2int(shift != Off) | shift in roster]);
array[1..nurses] of var 0..days: total = [sum(working[n, ..]) | n in 1..nurses];
array[1..nurses] of var 1..days: runs;
array[1..nurses] of var 1..days: spells;  % of work, and of rest

constraint forall(n in 1..nurses, d in 1..days)(roster[n, d] in willing[n, d]);
% Without `bounds`, the embedded Gecode notices a shortage only once the nurses are assigned.
constraint forall(d in 1..days)(
  global_cardinality(roster[.., d], [s | s in Shift], [k | k in needed], [nurses | s in Shift])
  :: bounds);
constraint forall(n in 1..nurses)(
  stretches(runs[n], roster[n, ..], 2, longest) /\
  stretches(spells[n], working[n, ..], 1, 6));
% Within a spell of work, the shifts only get later.
constraint forall(n in 1..nurses, d in 2..days)(
  roster[n, d - 1] = Off \/ roster[n, d - 1] <= roster[n, d]);
constraint max(total) - min(total) <= 2;

solve :: seq_search([
  int_search(runs, input_order, indomain_min),
  int_search([roster[n, d] | d in 1..days, n in 1..nurses], input_order, indomain_min),
]) minimize sum(runs);

array[Shift] of string: letter = ["E", "L", "N", "."];
output [concat([letter[fix(roster[n, d])] | d in 1..days]) ++ "\n" | n in 1..nurses] ++
  ["runs: \(sum(runs))\n"];
