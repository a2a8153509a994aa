% A roster with no limits on runs: cover every shift, leave time to rest between shifts, and keep
% each nurse on one kind of shift for as long as possible.

include "global_cardinality.mzn";
include "seq_bin.mzn";

enum Shift = {Early, Late, Night, Off};

int: nurses;
int: days;
array[Shift] of int: needed;                        % nurses on each shift, at least, every day
array[1..nurses, 1..days] of set of Shift: willing;  % what each nurse can do on each day

% Rows are today's shift, and columns tomorrow's.
array[Shift, Shift] of bool: may_follow =
  [| true,  true,  true,  true
   | false, true,  true,  true
   | false, false, true,  true
   | true,  true,  true,  true |];
% Going off duty ends a block of work without starting another.
array[Shift, Shift] of bool: same_block =
  array2d(Shift, Shift, [today = tomorrow \/ tomorrow = Off | today, tomorrow in Shift]);

array[1..nurses, 1..days] of var Shift: roster;
array[1..nurses] of var 1..days: blocks;

constraint forall(n in 1..nurses, d in 1..days)(roster[n, d] in willing[n, d]);
constraint forall(d in 1..days)(
  global_cardinality(roster[.., d], [s | s in Shift], [k | k in needed], [nurses | s in Shift]));
constraint forall(n in 1..nurses)(seq_bin(blocks[n], roster[n, ..], same_block, may_follow));

solve :: seq_search([
  int_search(blocks, input_order, indomain_min),
  int_search([roster[n, d] | d in 1..days, n in 1..nurses], dom_w_deg, indomain_min),
]) minimize sum(blocks);
