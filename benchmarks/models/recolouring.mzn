% Take a graph from one proper colouring to another, through proper colourings, with few changes
% in any one step. Recolour as seldom as possible.

include "change.mzn";

int: nodes;
int: colours;
int: steps;
int: most;  % changes in a step
array[int, 1..2] of 1..nodes: edge;
array[1..nodes] of 1..colours: first;
array[1..nodes] of 1..colours: last;

array[0..steps, 1..nodes] of var 1..colours: colour;
array[1..nodes] of var 0..steps: changes;

constraint forall(v in 1..nodes)(colour[0, v] = first[v] /\ colour[steps, v] = last[v]);
constraint forall(t in 0..steps, e in index_set_1of2(edge))(
  colour[t, edge[e, 1]] != colour[t, edge[e, 2]]);
constraint forall(t in 1..steps)(sum(v in 1..nodes)(colour[t - 1, v] != colour[t, v]) <= most);
constraint forall(v in 1..nodes)(change(changes[v], colour[.., v], "!="));

solve :: int_search(array1d(colour), first_fail, indomain_min) minimize sum(changes);
