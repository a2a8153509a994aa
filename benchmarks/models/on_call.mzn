% One person is on call each day. Share the days and the weekends evenly, and avoid both two days
% in a row and the days that a person would rather not take.

include "change.mzn";

int: people;
int: days;
array[1..days] of set of 1..people: available;
array[1..days] of 1..people: reluctant;

array[1..days] of var 1..people: who;
var 0..days - 1: repeats;

constraint forall(d in 1..days)(who[d] in available[d]);
constraint change(repeats, who, "=");

function var int: spread(set of int: among) =
  let { array[int] of var int: load = [sum(d in among)(who[d] = p) | p in 1..people] } in
  max(load) - min(load);

solve :: int_search(who, first_fail, indomain_min)
  minimize 2 * repeats + sum(d in 1..days)(who[d] = reluctant[d]) +
    spread(1..days) + spread({d | d in 1..days where d mod 5 = 0});
