% Cases of one constraint in one context each, under one encoding. harness.py supplies the data.
% `which` is the case whose solutions are listed. The others rest on an assignment that they allow.

include "change_cost.mzn";
include "circular_change.mzn";
include "inflexion.mzn";
include "peak.mzn";
include "run_cost.mzn";
include "run_lengths.mzn";
include "seq_bin_globals.mzn";
include "stretches.mzn";
include "valley.mzn";

string: encoding;
array[int] of string: kind;
array[int] of string: context;
array[int] of int: tolerance;
array[int] of set of int: idle;  % one value or none
array[int] of string: c;  % "" for cells
array[int] of string: b;
array[int] of string: ends;
array[int] of int: least;
array[int] of int: greatest;
array[int] of int: cells;
array[int] of set of int: c_cells;  % for each case, its part of `cells`; and so on
array[int] of set of int: b_cells;
array[int] of set of int: shortest_cells;
array[int] of set of int: longest_cells;
array[int] of set of int: run_cells;
array[int] of set of int: variables;
array[int] of set of int: arguments;
array[int] of set of int: domains;  % of the variables; each case's last one is its Boolean r
array[int] of int: rest;
array[int] of int: uses;   % for each case, the variable that is n, then those that make up x
array[int] of int: order;  % of the search

array[int] of var int: v = [let { var domains[j]: y } in y | j in index_set(domains)];
var index_set(kind): which :: add_to_output;
array[1..max(each in variables)(card(each))] of var lb_array(v)..ub_array(v): shown :: add_to_output;

predicate subject(int: k, var int: n, array[int] of var int: x) =
  let {
    set of int: values = least[k]..greatest[k];
    array[int, int] of int: cost = array2d(values, values, [cells[j] | j in c_cells[k]]);
    array[int, int] of bool: cs = array2d(values, values, [cells[j] = 1 | j in c_cells[k]]);
    array[int, int] of bool: bs = array2d(values, values, [cells[j] = 1 | j in b_cells[k]]);
  } in
  if idle[k] != {} then
    let { array[int] of var opt int: busy = [y | y in x where y != min(idle[k])] } in
    if kind[k] = "change_cost" then change_cost(n, busy, cost, encoding)
    elseif kind[k] = "smooth" then smooth(n, tolerance[k], busy, encoding)
    elseif c[k] != "" then change(n, busy, c[k], encoding)
    else change(n, busy, cs, encoding)
    endif
  elseif kind[k] = "change" then
    if c[k] != "" then change(n, x, c[k], encoding) else change(n, x, cs, encoding) endif
  elseif kind[k] = "circular_change" then
    if c[k] != "" then circular_change(n, x, c[k], encoding)
    else circular_change(n, x, cs, encoding)
    endif
  elseif kind[k] = "change_cost" then change_cost(n, x, cost, encoding)
  elseif kind[k] = "peak" then peak(n, x, encoding)
  elseif kind[k] = "valley" then valley(n, x, encoding)
  elseif kind[k] = "inflexion" then inflexion(n, x, encoding)
  elseif kind[k] = "run_cost" then
    let { array[int] of int: by_length = [cells[j] | j in run_cells[k]] } in
    run_cost(
      n, x, array2d(values, 1..length(by_length) div card(values), by_length), ends[k], encoding)
  elseif kind[k] = "stretches" \/ kind[k] = "run_lengths" then
    let {
      array[int] of int: shortest = array1d(values, [cells[j] | j in shortest_cells[k]]);
      array[int] of int: longest = array1d(values, [cells[j] | j in longest_cells[k]]);
      bool: alike = min(shortest) = max(shortest) /\ min(longest) = max(longest);
    } in
    if kind[k] = "stretches" then
      if alike then stretches(n, x, min(shortest), min(longest), encoding)
      else stretches(n, x, shortest, longest, encoding)
      endif
    else
      if alike then run_lengths(x, min(shortest), min(longest), ends[k], encoding)
      else run_lengths(x, shortest, longest, ends[k], encoding)
      endif /\
      n = sum(w in values)(run_count(x, w, encoding)) -
        if ends[k] = "ring" /\ length(x) > 1 then
          x[1] = x[length(x)] /\ exists(y in x)(y != x[1])
        else 0
        endif
    endif
  elseif kind[k] = "smooth" then smooth(n, tolerance[k], x, encoding)
  elseif kind[k] = "increasing_nvalue" then increasing_nvalue(n, x, encoding)
  elseif c[k] != "" /\ b[k] != "" then seq_bin(n, x, c[k], b[k], encoding)
  elseif c[k] != "" then seq_bin(n, x, c[k], bs, encoding)
  elseif b[k] != "" then seq_bin(n, x, cs, b[k], encoding)
  else seq_bin(n, x, cs, bs, encoding)
  endif;

constraint forall(k in index_set(kind))(
  let {
    var int: n = v[uses[min(arguments[k])]];
    array[int] of var int: x = [v[uses[j]] | j in arguments[k] where j > min(arguments[k])];
    var bool: r = v[max(variables[k])] = 1;
  } in
  if context[k] = "root" then r /\ subject(k, n, x)
  elseif context[k] = "negated" then not r /\ not subject(k, n, x)
  elseif context[k] = "implied" then r -> subject(k, n, x)
  else r <-> subject(k, n, x)
  endif);

constraint forall(k in index_set(kind), j in variables[k] where length(kind) > 1)(
  which = k \/ v[j] = rest[j]);
constraint forall(j in index_set(shown))(
  shown[j] = [v[min(min(each) + j - 1, max(each))] | each in variables][which]);

solve :: int_search([which] ++ [v[j] | j in order], input_order, indomain_min) satisfy;
