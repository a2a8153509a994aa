% Several constraints, each over its own variables, of which `which` is the one under question. The
% others rest on one assignment each, so solutions add up and do not multiply. All that the caller
% wrote arrives as data.

include "plans.mzn";
include "subject.mzn";  % calls.py writes it

array[int] of int: call;
array[int] of string: encoding;
array[int] of string: context;
array[int] of int: gaps;
array[int] of bool: is_hard;
array[int] of int: tolerance;
array[int] of int: idle;
% Each constraint has six places for parameters. One holds a name, or the cells of an array, row by
% row over least..greatest. One length for all values is one cell. A seventh place has the trials, a
% row of n and x for each. Only a call in root context has none.
array[int] of string: names;
array[int] of int: cells;
array[int] of int: cells_before;
array[int] of int: least;
array[int] of int: greatest;
% Whether its resting assignment satisfies it, so that it can be posted in root context.
array[int] of bool: rooted;

% Constraint k has the variables first[k]..first[k + 1] - 1: n, and then x. With trials, the
% call's Boolean and the trial's number follow.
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

function array[int] of int: part(int: k, int: place) =
  [cells[j] | j in cells_before[7 * k - 6 + place] + 1..cells_before[7 * k - 5 + place]];

function string: name(int: k, int: place) = names[6 * k - 5 + place];

function set of int: values_of(int: k) = least[k]..greatest[k];

function array[int, int] of int: numbers(int: k, int: place) =
  array2d(values_of(k), values_of(k), part(k, place));

function array[int] of int: lengths(int: k, int: place) =
  let { array[int] of int: own = part(k, place) } in
  array1d(least[k]..least[k] + length(own) - 1, own);

function array[int, int] of bool: truths(int: k, int: place) =
  let { array[int, int] of int: square = numbers(k, place) } in
  arrayXd(square, [cell = 1 | cell in square]);

% Idle slots become absent entries in one of three ways, by `gaps`: variables that are settled
% before the call, a comprehension, or variables that are settled after it. Only the first shows the
% holes in a domain at once, which a probe needs.
function array[int] of var opt int: entries(int: k, array[int] of var int: x) :: promise_total =
  if gaps[k] = 0 then [unless(idle[k], y) | y in x]
  elseif gaps[k] = 1 then [y | y in x where y != idle[k]]
  else [unsettled(k, i) | i in index_set(x)]
  endif;

function var opt int: unless(int: skipped, var int: y) :: promise_total =
  let { set of int: values = dom(y) diff {skipped} } in
  if values = {} then <>
  elseif values = dom(y) then y
  else let { var opt values: entry; constraint stands_for(entry, skipped, y) } in entry
  endif;

% Equal calls share their result. MiniZinc also uses 0 for the value of an absent entry.
function var opt int: unsettled(int: k, int: i) :: promise_total =
  let { var opt domains[first[k] + i] union {0}: entry } in entry;

predicate stands_for(var opt int: entry, int: skipped, var int: y) =
  let { var int: value = deopt(entry) } in
  (occurs(entry) <-> y != skipped) /\
  forall(w in dom(y) diff {skipped})(y = w <-> occurs(entry) /\ value = w);

function array[int] of var int: x_of(int: k) =
  [v[j] | j in first[k] + 1..first[k + 1] - if context[k] = "root" then 1 else 3 endif];

constraint forall(k in index_set(call))(
  let {
    var bool: asked = which = k;
    var int: n = v[first[k]];
    array[int] of var int: x = x_of(k);
  } in
  forall(j in first[k]..first[k + 1] - 1 where domains[j] != {rest[j]})(
    if rest[j] in domains[j] then asked \/ v[j] = rest[j] else asked <-> v[j] != rest[j] endif) /\
  if context[k] != "root" then on_trial(k, n, x, v[first[k + 1] - 2] = 1, v[first[k + 1] - 1])
  elseif rooted[k] then subject(k, n, x)
  else asked -> subject(k, n, x)
  endif);

constraint forall(k in index_set(call) where skips[call[k]] /\ gaps[k] = 2)(
  let { array[int] of var int: x = x_of(k) } in
  forall(i in index_set(x))(stands_for(unsettled(k, i), idle[k], x[i])));

% An equality would narrow the domains that the encoding sees to the trials' values.
predicate on_trial(int: k, var int: n, array[int] of var int: x, var bool: r, var int: trial) =
  let { array[int] of int: rows = part(k, 6); array[int] of var int: all = [n] ++ x } in
  forall(j in index_set(all) where not is_fixed(all[j]))(
    let {
      var int: value =
        [rows[t * length(all) + j] | t in 0..length(rows) div length(all) - 1][trial];
    } in all[j] <= value /\ value <= all[j]) /\
  if context[k] = "reified" then r <-> subject(k, n, x)
  elseif context[k] = "implied" then r -> subject(k, n, x)
  else not r /\ not subject(k, n, x)
  endif;

% Halving `which` sends each constraint to rest a few times, and not once for every other.
ann: choose_constraint = int_search([which], input_order, indomain_split);
