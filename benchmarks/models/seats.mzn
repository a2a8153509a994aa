% Reseat people, who may only move to a seat that was empty a step before. 0 is an empty seat.
% Change who sits in each seat as seldom as possible.

include "change.mzn";

int: seats;
int: people;
int: steps;
array[1..seats] of 0..people: first;
array[1..seats] of 0..people: last;

array[0..steps, 1..seats] of var 0..people: sitter;
array[0..steps, 1..people] of var 1..seats: seat;
array[1..seats] of var 0..steps: changes;

constraint forall(s in 1..seats)(sitter[0, s] = first[s] /\ sitter[steps, s] = last[s]);
constraint forall(t in 0..steps, s in 1..seats, p in 1..people)(
  sitter[t, s] = p <-> seat[t, p] = s);
constraint forall(t in 1..steps, s in 1..seats)(
  sitter[t - 1, s] = sitter[t, s] \/ sitter[t - 1, s] = 0 \/ sitter[t, s] = 0);
constraint forall(s in 1..seats)(change(changes[s], sitter[.., s], "!="));

solve :: int_search(array1d(sitter), first_fail, indomain_min) minimize sum(changes);
