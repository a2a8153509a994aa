var float: z;
var 0..1: a;
var 0..1: b;
var 0..1: c;
var 0..1: d;
var 0..1: e;
constraint 31*a+37*b+41*c+43*d+47*e=100;
solve maximize z+a;
