% The parts are asked about one at a time, so their solutions add up and do not multiply.

include "parts.mzn";

array[int] of int: reported;  % for each part, `width` variables
int: width = length(reported) div card(parts);

% In a batch, 0 asks about none. Without that solution, the others' absence would prove nothing.
var bool2int(card(parts) = 1)..card(parts): which :: add_to_output;
asked = [which = k | k in parts];

% Were this defined where it is declared, the solver would print all of v with each solution.
array[1..width] of var lb_array(v)..ub_array(v): seen :: add_to_output;
constraint forall(j in index_set(seen))(
  seen[j] = [v[reported[max(k - 1, 0) * width + j]] | k in 0..card(parts)][which + 1]);

% Halving `which` sends each part to its default a few times, and not once for every other.
ann: choose_part = int_search([which], input_order, indomain_split);
