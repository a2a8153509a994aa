% 49 rings of 4 cells on an 8x8 grid of distinct numbers; each ring has 1 or 3 rises.

include "all_different.mzn";
include "change.mzn";

array[1..8, 1..8] of var 1..64: g;

constraint all_different(array1d(g));
constraint forall(r, c in 1..7)(
  let {
    array[int] of var int: ring = [g[r, c], g[r, c + 1], g[r + 1, c + 1], g[r + 1, c], g[r, c]];
  } in change(ring, "<") in {1, 3});
