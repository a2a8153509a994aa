include "table.mzn";
array[1..0] of var 1..2: x;
var bool: b;
constraint table(x,array2d(1..0,1..0,[]));
