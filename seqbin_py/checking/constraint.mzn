% Several constraints, each over its own variables, of which `which` is the one under question. The
% others rest on one assignment each, so solutions add up and do not multiply. All that the caller
% wrote arrives as data.

include "subject.mzn";  % calls.py writes it

array[int] of int: call;
array[int] of string: encoding;
array[int] of int: tolerance;
array[int] of int: idle;
% Each constraint has two places for parameters. One holds a relation's name, or the cells of an
% array, row by row over least..greatest. One length for all values is one cell.
array[int] of string: names;
array[int] of int: cells;
array[int] of int: cells_before;
array[int] of int: least;
array[int] of int: greatest;
% Whether its resting assignment satisfies it, so that it can be posted in root context.
array[int] of bool: rooted;

% Constraint k has the variables first[k]..first[k + 1] - 1: n, and then x.
array[int] of int: first;
array[int] of set of int: domains;
array[int] of int: rest;  % a variable may take this value while it rests, in its domain or not
array[int] of int: reported;  % for each constraint, `width` variables: those that are not constants
int: width = length(reported) div length(call);

array[int] of var int: v = [let { var domains[j] union {rest[j]}: y } in y | j in index_set(domains)];
% In a batch, 0 lets them all rest. Without that solution, the others' absence would prove nothing.
var bool2int(length(call) = 1)..length(call): which :: add_to_output;
% Were this defined where it is declared, the solver would print all of v with each solution.
array[1..width] of var lb_array(v)..ub_array(v): seen :: add_to_output;
constraint forall(j in index_set(seen))(
  seen[j] = [v[reported[max(k - 1, 0) * width + j]] | k in 0..length(call)][which + 1]);

function array[int, int] of int: numbers(int: k, int: place) =
  let { set of int: values = least[k]..greatest[k]; int: at = 2 * k - 1 + place } in
  array2d(values, values, [cells[j] | j in cells_before[at] + 1..cells_before[at + 1]]);

function array[int] of int: lengths(int: k, int: place) =
  let { set of int: own = cells_before[2 * k - 1 + place] + 1..cells_before[2 * k + place] } in
  array1d(least[k]..least[k] + card(own) - 1, [cells[j] | j in own]);

function array[int, int] of bool: truths(int: k, int: place) =
  let { array[int, int] of int: square = numbers(k, place) } in
  arrayXd(square, [cell = 1 | cell in square]);

% A comprehension would hide the holes in a domain until its entry is known to occur, and a probe
% would have to search for what they imply.
function var opt int: unless(int: skipped, var int: y) :: promise_total =
  let { set of int: values = dom(y) diff {skipped} } in
  if values = {} then <>
  elseif values = dom(y) then y
  else
    let {
      var opt values: entry;
      constraint occurs(entry) <-> y != skipped;
      constraint forall(w in values)(y = w <-> occurs(entry) /\ deopt(entry) = w);
    } in entry
  endif;

constraint forall(k in index_set(call))(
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
