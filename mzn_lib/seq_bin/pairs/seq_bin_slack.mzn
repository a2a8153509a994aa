% An implied constraint for "cuts", which do not see domains shrink during search: an automaton that
% follows the count while it is at most `most` above the number of windows in their chain.
%
% Its counter is one more than the counted pairs still to come, less the windows still to end. Each
% window holds a counted pair, so the counter stays within 0..most + 1, and the table does not grow
% with the length of x. It helps to minimise the count, and not to maximise it.

include "regular.mzn";

% It reads the slack, and then x with a symbol between each two values: 1 for a free pair and 2 for
% a counted one, plus 2 if the pair ends a window.
predicate seq_bin_slack(
  var int: count, array[int] of var int: x, set of int: values, array[int] of int: rule,
  set of int: chain_ends, int: most
) =
  let {
    array[int] of var bool: counts = seq_bin_costing(x, rule, 1);
    array[int, int] of int: table = seq_bin_slack_transitions(values, rule, most);
    int: level = seq_bin_slack_level(values, rule);
    int: idle = max(index_set_1of2(table));
  } in
  regular(
    [min(count - card(chain_ends), most + 1) + 1] ++
    [ if j mod 2 = 1 then seq_bin_place(x[j div 2 + 1], values)
      else 1 + bool2int(counts[j div 2]) + 2 * bool2int(j div 2 + 1 in chain_ends)
      endif
    | j in 1..2 * length(x) - 1],
    idle, max(index_set_2of2(table)), table, (most + 2) * level + 1,
    (level + 1..level + card(values)) union {idle});

% Each counter has a state for each value, another for each value and then a free pair, and the same
% for a counted pair. If nothing is forbidden those last are one: the pair's comparison says enough.
function int: seq_bin_slack_level(set of int: values, array[int] of int: rule) =
  2 * card(values) + if seq_bin_forbids(rule) then card(values) else 1 endif;

% After the counters' states come the start, one for each slack, and one that accepts all that
% follows a greater slack.
function array[int, int] of int: seq_bin_slack_transitions(
  set of int: values, array[int] of int: rule, int: most
) :: cache_result =
  let {
    array[int] of int: value = [v | v in values];
    int: d = card(values);
    set of int: symbols = 1..max([d, 4, most + 2]);
    int: level = seq_bin_slack_level(values, rule);
    int: start = (most + 2) * level + 1;
    int: idle = start + most + 2;
    array[int] of int: back = seq_bin_mirror(rule);
    array[int] of set of int: follows =
      [seq_bin_before(back, values, u, 0) | u in values] ++
      if level = 3 * d then [seq_bin_before(back, values, u, 1) | u in values] else [values] endif;
  } in
  array2d(1..idle, symbols,
    [ if q > d then
        if s > d then 0 elseif value[s] in follows[q - d] then k * level + s else 0 endif
      elseif s > 4 then 0
      else
        let { int: paid = (s - 1) mod 2; int: to = k - paid + (s - 1) div 2 } in
        if to < 0 \/ to > most + 1 then 0 else to * level + min((1 + paid) * d + q, level) endif
      endif
    | k in 0..most + 1, q in 1..level, s in symbols] ++
    [if s <= most + 2 then start + s else 0 endif | s in symbols] ++
    [if s <= d then (k + 1) * level + s else 0 endif | k in 0..most, s in symbols] ++
    [idle | s in symbols]);
