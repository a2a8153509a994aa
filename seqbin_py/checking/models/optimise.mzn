% For a solver that cannot list solutions. The parts share no variable, so at the optimum of their
% sum each has its own greatest gain.

include "parts.mzn";

bool: is_always_asked;
constraint forall(k in parts where is_always_asked)(asked[k]);

array[parts] of var int: gain :: add_to_output;  % the parts' text defines it
% MiniZinc 2.6 crashes on its output if this is defined where it is declared.
array[index_set(domains)] of var int: seen :: add_to_output;
constraint forall(j in index_set(v))(seen[j] = v[j]);

% If `when` holds, the variables at these places have none of the rows of values.
predicate differs(var bool: when, array[int] of int: places, array[int] of int: cells) =
  forall(row in 0..length(cells) div length(places) - 1)(
    sum(j in index_set(places))(v[places[j]] = cells[row * length(places) + j]) + when <=
    length(places));

solve maximize sum(gain);
