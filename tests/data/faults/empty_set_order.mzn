var set of 1..2: t;
var bool: b;
constraint b <-> {} <= t;
solve minimize b;
