var 0..200000: x;
var 0..200000: y;
constraint x+y=150000;
solve :: int_search([x,y],input_order,indomain_median) satisfy;
