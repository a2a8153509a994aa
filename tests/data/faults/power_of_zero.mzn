var 0..2: x;
var -1..2: y;
solve maximize pow(x,y);
