array[1..3] of var 0.0..1e9: q;
array[1..3] of var bool: open;
constraint forall(i in 1..3)(q[i] > 0.0 -> open[i]);
constraint sum(q) >= 5.0;
solve minimize sum(q) + 100 * sum(open);
