include "in_turn.mzn";

solve :: seq_search([choose_part, int_search(v, input_order, indomain_min)]) satisfy;
