% Several constraints, each over its own variables, of which `which` is the one under question. The
% others rest on one assignment each, so solutions add up and do not multiply. All that the caller
% wrote arrives as data.

include "seq_bin_globals.mzn";

array[int] of string: kind;
array[int] of string: encoding;
array[int] of int: tolerance;
% A relation is a name, or "" and its cells, row by row over least..greatest. change's relation is c.
array[int] of string: c_name;
array[int] of string: b_name;
array[int] of int: least;
array[int] of int: greatest;
array[int] of bool: cells;
array[int] of int: cells_before;  % c's cells and then b's follow this many
% Whether its resting assignment satisfies it, so that it can be posted in root context.
array[int] of bool: rooted;

% Constraint k has the variables first[k]..first[k + 1] - 1: n, and then x.
array[int] of int: first;
array[int] of set of int: domains;
array[int] of int: rest;  % a variable may take this value while it rests, in its domain or not
array[int] of int: reported;  % for each constraint, `width` variables: those that are not constants
int: width = length(reported) div length(kind);

array[int] of var int: v = [let { var domains[j] union {rest[j]}: y } in y | j in index_set(domains)];
% In a batch, 0 lets them all rest. Without that solution, the others' absence would prove nothing.
var bool2int(length(kind) = 1)..length(kind): which :: add_to_output;
% Were this defined where it is declared, the solver would print all of v with each solution.
array[1..width] of var lb_array(v)..ub_array(v): seen :: add_to_output;
constraint forall(j in index_set(seen))(
  seen[j] = [v[reported[max(k - 1, 0) * width + j]] | k in 0..length(kind)][which + 1]);

function array[int, int] of bool: square(int: k, bool: second) =
  let {
    set of int: values = least[k]..greatest[k];
    int: size = card(values) * card(values);
    int: before = cells_before[k] + if second then size else 0 endif;
  } in array2d(values, values, [cells[before + j] | j in 1..size]);

predicate subject(int: k, var int: n, array[int] of var int: x) =
  let { string: c = c_name[k]; string: b = b_name[k]; string: e = encoding[k] } in
  if kind[k] = "smooth" then smooth(n, tolerance[k], x, e)
  elseif kind[k] = "increasing_nvalue" then increasing_nvalue(n, x, e)
  elseif kind[k] = "change" then
    if c != "" then change(n, x, c, e)
    else seq_bin(n + min(1, length(x)), x, square(k, false), "true", e)
    endif
  elseif c != "" /\ b != "" then seq_bin(n, x, c, b, e)
  elseif c != "" then seq_bin(n, x, c, square(k, false), e)
  elseif b != "" then seq_bin(n, x, square(k, false), b, e)
  else seq_bin(n, x, square(k, false), square(k, true), e)
  endif;

constraint forall(k in index_set(kind))(
  let {
    var bool: asked = which = k;
    var int: n = v[first[k]];
    array[int] of var int: x = [v[j] | j in first[k] + 1..first[k + 1] - 1];
  } in
  forall(j in first[k]..first[k + 1] - 1 where domains[j] != {rest[j]})(
    if rest[j] in domains[j] then asked \/ v[j] = rest[j] else asked <-> v[j] != rest[j] endif) /\
  if rooted[k] then subject(k, n, x) else asked -> subject(k, n, x) endif);

% Halving `which` sends each constraint to rest a few times, and not once for every other.
ann: choose_constraint = int_search([which], input_order, indomain_split);
