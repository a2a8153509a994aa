% Several parts side by side, each a call of the library over variables of its own. While a part is
% not asked about, it keeps its default assignment. The calls follow as text from calls.py.

% Part k has the variables first[k]..first[k + 1] - 1.
array[int] of int: first;
set of int: parts = 1..length(first) - 1;
array[int] of set of int: domains;
array[int] of int: by_default;  % a variable may have this value then, in its domain or not

array[int] of var int: v =
  [let { var domains[j] union {by_default[j]}: y } in y | j in index_set(domains)];
array[parts] of var bool: asked;

constraint forall(k in parts, j in first[k]..first[k + 1] - 1 where domains[j] != {by_default[j]})(
  if by_default[j] in domains[j] then asked[k] \/ v[j] = by_default[j]
  else asked[k] <-> v[j] != by_default[j]
  endif);

% An entry that is absent where y is idle.
function var opt int: unless(int: idle, var int: y) :: promise_total =
  let { set of int: values = dom(y) diff {idle} } in
  if values = {} then <>
  elseif values = dom(y) then y
  else let { var opt values: entry; constraint stands_for(entry, idle, y) } in entry
  endif;

% An entry that is yet to be tied to v[j]. Equal calls share their result. MiniZinc also uses 0 for
% the value of an absent entry.
function var opt int: unsettled(int: j) :: promise_total =
  let { var opt domains[j] union {0}: entry } in entry;

predicate stands_for(var opt int: entry, int: idle, var int: y) =
  let { var int: value = deopt(entry) } in
  (occurs(entry) <-> y != idle) /\
  forall(w in dom(y) diff {idle})(y = w <-> occurs(entry) /\ value = w);

% y is value[trial]. An equality would narrow the domain that the encoding sees to those values.
predicate follows(var int: y, array[int] of int: value, var int: trial) =
  let { var int: chosen = value[trial] } in y <= chosen /\ chosen <= y;
