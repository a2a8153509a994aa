% Give each group a room in every slot, with the least walking between them.

include "all_different.mzn";
include "change_cost.mzn";

int: groups;
int: slots;
int: rooms;
array[1..groups, 1..slots] of set of 1..rooms: open;
array[1..rooms, 1..rooms] of int: distance;

array[1..groups, 1..slots] of var 1..rooms: room;
array[1..groups] of var 0..slots * max(distance): walk;

constraint forall(g in 1..groups, s in 1..slots)(room[g, s] in open[g, s]);
constraint forall(s in 1..slots)(all_different(room[.., s]));
constraint forall(g in 1..groups)(change_cost(walk[g], room[g, ..], distance));

solve :: int_search(array1d(room), input_order, indomain_min) minimize sum(walk);
