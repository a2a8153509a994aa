% A rule says what each consecutive pair (u, v) costs: 0 if it is free, 1 if it is counted, or
% that it is forbidden. Every constraint is a rule, so each encoding is written once. A rule by
% table may have higher costs too, and is then called priced.
%
% MiniZinc 2.6 has no records, so a rule is an array. Only this file and native/rule.hh read it.
%
%   by comparison: [tolerance, cost if u < v - tolerance, cost if near, cost if u > v + tolerance]
%   by table: [-1, least value, number of values] ++ the costs, row by row

% Below 0, so that it can never be taken for a cost.
int: seq_bin_forbidden = -1;

% --- Making a rule

function int: seq_bin_cost(bool: c, bool: b) =
  if b then bool2int(not c) else seq_bin_forbidden endif;

function array[int] of int: seq_bin_rule(array[int] of bool: c, array[int] of bool: b) =
  [0] ++ [seq_bin_cost(c[z], b[z]) | z in 1..3];

function array[int] of int: seq_bin_rule(array[int, int] of bool: c, array[int, int] of bool: b) =
  let { set of int: values = index_set_1of2(c) } in
  [-1, min(values), card(values)] ++
  [if b[u, v] then bool2int(not c[u, v]) else seq_bin_forbidden endif | u, v in values];

function array[int] of int: seq_bin_cost_rule(array[int, int] of int: cost, int: shift) =
  let { set of int: values = index_set_1of2(cost) } in
  [-1, min(values), card(values)] ++ [each - shift | each in cost];

function array[int] of int: seq_bin_change_rule(array[int] of bool: holds) =
  [0] ++ [bool2int(h) | h in holds];

function array[int] of int: seq_bin_smooth_rule(int: tolerance) = [tolerance, 1, 0, 1];

function array[int] of int: seq_bin_increasing_rule() = [0, 1, 0, seq_bin_forbidden];

% --- Its fields

test seq_bin_by_comparison(array[int] of int: rule) = rule[1] >= 0;

% Of a rule by comparison.
function int: seq_bin_tolerance(array[int] of int: rule) = rule[1];
function int: seq_bin_rise(array[int] of int: rule) = rule[2];
function int: seq_bin_near(array[int] of int: rule) = rule[3];
function int: seq_bin_fall(array[int] of int: rule) = rule[4];

% Of a rule by table.
function set of int: seq_bin_listed(array[int] of int: rule) = rule[2]..rule[2] + rule[3] - 1;

function array[int, int] of int: seq_bin_table(array[int] of int: rule) =
  array2d(seq_bin_listed(rule), seq_bin_listed(rule), [rule[k] | k in 4..length(rule)]);

% Of either.
function set of int: seq_bin_cost_slots(array[int] of int: rule) =
  if seq_bin_by_comparison(rule) then 2..4 else 4..length(rule) endif;

function set of int: seq_bin_costs(array[int] of int: rule) =
  {rule[k] | k in seq_bin_cost_slots(rule)};

test seq_bin_forbids(array[int] of int: rule) = min(rule[seq_bin_cost_slots(rule)]) < 0;

function int: seq_bin_dearest(array[int] of int: rule) =
  max(1, max(rule[seq_bin_cost_slots(rule)]));

test seq_bin_priced(array[int] of int: rule) = seq_bin_dearest(rule) > 1;

function int: seq_bin_cost_of(array[int] of int: rule, int: u, int: v) =
  if rule[1] < 0 then rule[4 + (u - rule[2]) * rule[3] + v - rule[2]]
  elseif u = v then rule[3]
  else rule[3 + bool2int(u - v > rule[1]) - bool2int(v - u > rule[1])]
  endif;

% The values u of `among` for which the pair (u, v) has the given cost.
function set of int: seq_bin_before(array[int] of int: rule, set of int: among, int: v, int: cost) =
  if rule[1] >= 0 then
    among intersect (
      if rule[2] = cost then min(among)..v - rule[1] - 1 else {} endif union
      if rule[3] = cost then v - rule[1]..v + rule[1] else {} endif union
      if rule[4] = cost then v + rule[1] + 1..max(among) else {} endif)
  else {u | u in among where rule[4 + (u - rule[2]) * rule[3] + v - rule[2]] = cost}
  endif;

% --- Rules from rules

% The rule in which free, counted and forbidden pairs have these costs instead.
function array[int] of int: seq_bin_recost(
  array[int] of int: rule, int: free, int: counted, int: forbidden
) =
  let { set of int: slots = seq_bin_cost_slots(rule) } in
  [ if not (k in slots) then rule[k]
    elseif rule[k] = 0 then free
    elseif rule[k] > 0 then counted
    else forbidden
    endif
  | k in index_set(rule)];

% The same rule, by comparison if it is a table that a named relation would give.
function array[int] of int: seq_bin_simplest(array[int] of int: rule) =
  if seq_bin_by_comparison(rule) \/ rule[3] = 1 \/ seq_bin_priced(rule) then rule
  else
    let { int: d = rule[3]; array[int] of int: named = [0, rule[5], rule[4], rule[4 + d]] } in
    if forall(u in 0..d - 1)(forall(v in 0..d - 1)(
      rule[4 + u * d + v] = named[3 + bool2int(u > v) - bool2int(u < v)]))
    then named
    else rule
    endif
  endif;

% The rule that counts the free pairs.
function array[int] of int: seq_bin_complement(array[int] of int: rule) =
  seq_bin_recost(rule, 1, 0, seq_bin_forbidden);

% The rule for the reversed sequence.
function array[int] of int: seq_bin_mirror(array[int] of int: rule) =
  if seq_bin_by_comparison(rule) then [rule[1], rule[4], rule[3], rule[2]]
  else [-1, rule[2], rule[3]] ++ [rule[4 + v * rule[3] + u] | u, v in 0..rule[3] - 1]
  endif;
