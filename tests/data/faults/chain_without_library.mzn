% With no library: w = 0 forces z = 0. Chain compression loses that, in one order of the variables.
var 0..1: q; var 0..1: p; var 0..1: s; var 0..1: z; var 0..1: w;
constraint p <= q /\ p + q + z <= 2;
constraint s <= p /\ p + w >= 1;
solve maximize z - w;
output ["\(z - w)"];
