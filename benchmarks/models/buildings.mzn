% Give each group a room in every slot, with the fewest moves between buildings of three rooms.

include "all_different.mzn";
include "change.mzn";

int: groups;
int: slots;
int: rooms;
array[1..groups, 1..slots] of set of 1..rooms: open;
array[int, int] of bool: apart =
  array2d(1..rooms, 1..rooms, [(a - 1) div 3 != (b - 1) div 3 | a, b in 1..rooms]);

array[1..groups, 1..slots] of var 1..rooms: room;
array[1..groups] of var 0..slots: moves;

constraint forall(g in 1..groups, s in 1..slots)(room[g, s] in open[g, s]);
constraint forall(s in 1..slots)(all_different(room[.., s]));
constraint forall(g in 1..groups)(change(moves[g], room[g, ..], apart));

solve :: int_search(array1d(room), input_order, indomain_min) minimize sum(moves);
