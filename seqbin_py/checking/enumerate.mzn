include "constraint.mzn";

solve :: seq_search([choose_constraint, int_search(v, input_order, indomain_min)]) satisfy;
