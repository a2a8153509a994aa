% One of 4 people per day for 100 days; every ninth day, one of them is away. Avoid back-to-back
% duties.

include "change.mzn";

array[1..100] of var 1..4: who;

constraint forall(d in 1..100 where d mod 9 = 0)(who[d] != 1 + (d div 9) mod 4);

solve minimize change(who, "=");
