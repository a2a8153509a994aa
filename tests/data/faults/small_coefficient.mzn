var 0.0..1e11: x;
var 0.0..1e11: y;
constraint 1e-10*x+2e-10*y>=1.0;
solve minimize x+y;
