array[1..2] of var 0..2: x;
var 0..2: i;
var bool: b;
constraint x[i] in {0, 1, 2} \/ b;
solve minimize i + 5 * b;
