% Complete a grid of distinct numbers, so that the numbers rise three times around each square of
% four cells, one way or the other. Keep the diagonal low.

include "all_different.mzn";
include "change.mzn";

int: side;
array[1..side, 1..side] of 0..side * side: given;  % 0 is an empty cell

array[1..side, 1..side] of var 1..side * side: cell;

constraint all_different(array1d(cell));
constraint forall(r, c in 1..side where given[r, c] > 0)(cell[r, c] = given[r, c]);
constraint forall(r, c in 2..side)(
  let {
    array[int] of var int: ring =
      [cell[r - 1, c - 1], cell[r - 1, c], cell[r, c], cell[r, c - 1], cell[r - 1, c - 1]];
    var {1, 3}: rises;
  } in change(rises, ring, "<"));

solve :: int_search(array1d(cell), first_fail, indomain_min) minimize sum(k in 1..side)(cell[k, k]);
