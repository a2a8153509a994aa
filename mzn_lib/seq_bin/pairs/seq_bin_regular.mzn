% The encoding "regular": an automaton over (count so far, last value).
%
% It reads x, and then one symbol per possible count k, "yes" if n stands for k and else "no".
% Giving each count a symbol of its own would be as strong, but would widen every row of the
% table, and compiling the table is this encoding's cost.

include "regular.mzn";

% The number of entries in the transition table.
function int: seq_bin_regular_size(
  set of int: counted, array[int] of set of int: domain, array[int] of int: rule
) =
  let {
    int: d = min(card(array_union(domain)), 100000);
    int: most =
      if seq_bin_priced(rule) then max(counted)
      else
        min(seq_bin_most_counted(counted, domain, rule), seq_bin_most_free(counted, domain, rule))
      endif;
  } in (most + 1) * (d + 1) * (d + 2);

% An automaton needs states for each total, and costs can make those too many.
test seq_bin_is_dp(set of int: counted, array[int] of int: rule, string: encoding) =
  encoding = "dp" \/ (encoding = "regular" /\ max(counted) > 1000 /\ seq_bin_priced(rule));

predicate seq_bin_regular(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  let {
    int: pairs = length(x) - 1;
    set of int: values = array_union(domain);
    int: most = seq_bin_most_counted(counted, domain, rule);
    int: free = seq_bin_most_free(counted, domain, rule);
  } in
  % Count whichever kind of pair there can be fewer of.
  if most <= free \/ seq_bin_priced(rule) then
    n in base..base + most /\
    seq_bin_automaton(x, values, rule, [n = base + k | k in 0..most])
  else
    n in base + pairs - free..base + pairs /\
    seq_bin_automaton(x, values, seq_bin_complement(rule), [n = base + pairs - k | k in 0..free])
  endif;

% has[k + 1] holds exactly when k pairs are counted, and k < length(has).
predicate seq_bin_automaton(
  array[int] of var int: x, set of int: values, array[int] of int: rule, array[int] of var bool: has
) =
  let {
    int: d = card(values);
    array[int, int] of int: table = seq_bin_transitions(values, rule, length(has) - 1);
    int: accept = max(index_set_1of2(table));
  } in
  regular(
    [seq_bin_place(y, values) | y in x] ++ [d + 1 + bool2int(yes) | yes in has],
    accept, d + 2, table, accept - 1, {accept});

% State k * d + u has counted k pairs and last read symbol u. State tail + k awaits k times "no" and
% then "yes". After those come the start state and the accepting one.
function array[int, int] of int: seq_bin_transitions(
  set of int: values, array[int] of int: rule, int: most
) :: cache_result =
  let {
    array[int] of int: value = [v | v in values];
    int: d = card(values);
    int: tail = (most + 1) * d + 1;
    int: accept = tail + most + 1;
    array[int] of set of int: free = [seq_bin_before(rule, values, v, 0) | v in values];
    array[int] of set of int: counted = [seq_bin_before(rule, values, v, 1) | v in values];
    bool: priced = seq_bin_priced(rule);
    % Where symbol v leads from state u, with nothing counted yet; 0 if the pair is forbidden.
    array[int, int] of int: step = array2d(1..d, 1..d, [
      if value[u] in free[v] then v
      elseif value[u] in counted[v] then d + v
      elseif priced then
        let { int: cost = seq_bin_cost_of(rule, value[u], value[v]) } in
        if cost = seq_bin_forbidden then 0 else min(cost, most + 1) * d + v endif
      else 0
      endif
      | u, v in 1..d]);
  } in
  array2d(1..accept, 1..d + 2,
    [ if v <= d then
        let { int: to = step[u, v] + k * d } in if to = k * d \/ to >= tail then 0 else to endif
      elseif v = d + 1 then if k > 0 then tail + k - 1 else 0 endif
      else if k = 0 then accept else 0 endif
      endif
    | k in 0..most, u in 1..d, v in 1..d + 2] ++
    [ if v = d + 1 /\ k > 0 then tail + k - 1 elseif v = d + 2 /\ k = 0 then accept else 0 endif
    | k in 0..most - 1, v in 1..d + 2] ++
    [v | v in 1..d] ++ [0, 0] ++
    [0 | v in 1..d] ++ [accept, 0]);
