array[1..6] of var 0..1: x;
array[1..6] of int: w=[5,7,4,9,6,8];
array[1..6] of int: v=[9,11,6,16,10,13];
constraint sum(i in 1..6)(w[i]*x[i])<=21;
solve :: warm_start(x[1..4],[0,0,1,0]) maximize sum(i in 1..6)(v[i]*x[i]);
