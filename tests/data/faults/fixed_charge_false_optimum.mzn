array[1..3] of var 0..1000000000: x;
array[1..3] of var bool: o;
constraint forall(i in 1..3)(x[i]>0 -> o[i]);
constraint sum(x)>=10;
solve minimize sum(i in 1..3)([121, 240, 45][i]*o[i]+[1, 31, 48][i]*x[i]);
