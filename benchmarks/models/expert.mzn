% What a specialist writes in place of each call. The benchmark puts this file in the place of the
% library's, and tries each `form` that suits the solver:
%
%   "sum"        comparisons, look-ups, and windows of clauses for lengths
%   "automaton"  the same, with `regular` for lengths
%   "linear"     for a MIP solver: pairs that stay, arcs, starts and stops, flags and whole runs
%   "spans"      for CP-SAT: as "sum", with a Boolean and a clause for each span that may be a run
%
% A linear form may bound its count from below only, as every model minimises it.

include "regular.mzn";

string: form;
string: solver;

function set of int: values_in(array[int] of var int: x) = lb_array(x)..ub_array(x);

function var int: is(var int: y, int: v) =
  if not (v in dom(y)) then 0
  elseif dom(y) = 0..1 then if v = 1 then y else 1 - y endif
  else bool2int(y = v)
  endif;

% --- Pairs

predicate change(var int: n, array[int] of var int: given, string: relation) =
  let { array[int] of var int: x = array1d(given); set of int: pairs = 2..length(x) } in
  if relation = "<" then
    n = sum(i in pairs)(if form = "linear" then start(x, i, 1) else x[i - 1] < x[i] endif)
  elseif form != "linear" then
    n = sum(i in pairs)(if relation = "=" then x[i - 1] = x[i] else x[i - 1] != x[i] endif)
  else
    let {
      var int: stays = sum(i in pairs, v in dom(x[i - 1]) intersect dom(x[i]))(
        x[i - 1] = v /\ x[i] = v);
    } in n = if relation = "=" then stays else card(pairs) - stays endif
  endif;

predicate change(int: none, array[int] of var int: x, array[int, int] of bool: banned) =
  forall(i in 2..length(x), u in dom(x[i - 1]))(
    if form = "linear" then
      is(x[i - 1], u) + sum(v in dom(x[i]) where banned[u, v])(is(x[i], v)) <= 1
    else forall(v in dom(x[i]) where banned[u, v])(x[i - 1] != u \/ x[i] != v)
    endif);

predicate smooth(var int: n, int: tolerance, array[int] of var int: x) =
  n = sum(i in 2..length(x))(
    if form = "linear" then
      let {
        var 0..1: jump;
        constraint forall(step in [x[i] - x[i - 1], x[i - 1] - x[i]])(
          step <= tolerance + max(0, ub(step) - tolerance) * jump);
      } in jump
    else abs(x[i - 1] - x[i]) > tolerance
    endif);

predicate seq_bin(
  var int: n, array[int] of var int: x, array[int, int] of bool: c, array[int, int] of bool: b
) =
  change(0, x, arrayXd(b, [not each | each in b])) /\
  if form = "linear" then change_cost(n - 1, x, arrayXd(c, [bool2int(not each) | each in c]))
  else
    n = 1 + sum(i in 2..length(x))(
      exists(v in dom(x[i]))(x[i] = v /\ forall(u in dom(x[i - 1]) where c[u, v])(x[i - 1] != u)))
  endif;

predicate change_cost(var int: total, array[int] of var int: x, array[int, int] of int: cost) =
  total = sum(i in 2..length(x))(
    if form = "linear" then
      let {
        set of int: V = index_set_1of2(cost);
        array[V, V] of var int: arc = array2d(V, V, [
          let { var 0..bool2int(u in dom(x[i - 1]) /\ v in dom(x[i])): a } in a | u, v in V]);
        constraint forall(v in V)(
          sum(arc[v, ..]) = is(x[i - 1], v) /\ sum(arc[.., v]) = is(x[i], v));
      } in sum(u, v in V)(cost[u, v] * arc[u, v])
    else cost[x[i - 1], x[i]]
    endif);

% The machine's set-up is carried through the periods in which x is 0.
predicate carried_cost(var int: total, array[int] of var int: x, array[int, int] of int: cost) =
  let { array[index_set(x)] of var index_set_1of2(cost): state } in
  change_cost(total, state, cost) /\
  forall(i in index_set(x), v in index_set_1of2(cost))(
    if form = "linear" then
      is(x[i], v) <= is(state[i], v) /\
      if i > 1 then is(state[i], v) <= is(state[i - 1], v) + is(x[i], v) endif
    else state[i] = v <-> x[i] = v \/ (x[i] = 0 /\ state[max(i - 1, 1)] = v)
    endif);

% --- Turns

predicate peak(var int: n, array[int] of var int: x) =
  let { array[index_set(x)] of var bool: up; constraint not up[1] } in
  if form = "linear" then
    let { array[2..length(x)] of var 0..1: stop } in
    n = sum(stop) /\
    forall(i in 2..length(x))(
      x[i] - x[i - 1] <= max(0, ub(x[i]) - lb(x[i - 1])) * up[i] /\
      x[i - 1] - x[i] <= max(0, ub(x[i - 1]) - lb(x[i])) * (1 - up[i]) /\
      stop[i] >= up[i - 1] - up[i])
  else
    n = sum(i in 2..length(x))(up[i - 1] /\ x[i - 1] > x[i]) /\
    forall(i in 2..length(x))(up[i] <-> x[i - 1] < x[i] \/ (up[i - 1] /\ x[i - 1] <= x[i]))
  endif;

% --- Lengths

% Whether a run of v starts at i, where position 0 is the last. Over 0 and 1, a stop is a start.
function var int: start(array[int] of var int: x, int: i, int: v) =
  start_between(x[if i = 1 then length(x) else i - 1 endif], x[i], v);

function var int: start_between(var int: y, var int: z, int: v) :: promise_total =
  if is_fixed(y) \/ is_fixed(z) \/ not (v in dom(y) /\ v in dom(z)) then (1 - is(y, v)) * is(z, v)
  elseif v = 0 /\ dom(y) union dom(z) = 0..1 then start_between(y, z, 1) + y - z
  else
    let {
      var 0..1: a;
      constraint a >= is(z, v) - is(y, v) /\ a <= is(z, v) /\ a <= 1 - is(y, v);
    } in a
  endif;

predicate run_lengths(
  array[int] of var int: x, array[int] of int: shortest, array[int] of int: longest, string: ends
) =
  let {
    int: m = length(x);
    bool: ring = ends = "ring";
    array[int] of int: at = array1d(1 - m..2 * m, [(i + m - 1) mod m + 1 | i in 1 - m..2 * m]);
    int: first = if ring then 1 - m else 2 endif;
  } in
  if form = "automaton" then length_automaton(x, shortest, longest, ends)
  else
    forall(v in index_set(shortest))(
      forall(i in 1..m where longest[v] < m /\ (ring \/ i + longest[v] <= m))(
        exists(j in i..i + longest[v])(x[at[j]] != v)) /\
      forall(k in 2..min(m, shortest[v]))(
        ((ends != "closed" /\ ends != "open end") \/ is(x[1], v) <= is(x[k], v)) /\
        (ends != "closed" \/ is(x[m], v) <= is(x[m + 1 - k], v))) /\
      forall(i in max(1, first)..m where shortest[v] > 1)(
        if form = "linear" then
          sum(j in max(first, i - shortest[v] + 1)..i)(start(x, at[j], v)) <= is(x[i], v)
        else
          forall(j in i + 1..i + shortest[v] - 1 where ring \/ j <= m)(
            x[at[i - 1]] = v \/ x[i] != v \/ x[at[j]] = v)
        endif))
  endif;

% A state is a value and the length of its run. An open first run starts as if it were long enough,
% in states of its own; a ring is an open sequence that goes on for its longest run.
predicate length_automaton(
  array[int] of var int: x, array[int] of int: shortest, array[int] of int: longest, string: ends
) =
  let {
    set of int: V = index_set(shortest);
    array[V] of int: top =
      array1d(V, [if longest[v] < length(x) then longest[v] else shortest[v] endif | v in V]);
    bool: open = ends = "open" \/ ends = "ring";
    array[int] of int: value = [v | copy in 0..bool2int(open), v in V, k in 1..top[v]];
    array[int] of int: run = [k | copy in 0..bool2int(open), v in V, k in 1..top[v]];
    array[V] of int: entry = array1d(V, [1 + sum(u in V where u < v)(top[u]) | v in V]);
    set of int: ripe = {q | q in index_set(run) where q > sum(top) \/ run[q] >= shortest[value[q]]};
    array[int] of var int: y = x ++ [x[i] | i in 1..max(top) where ends = "ring"];
  } in
  regular([each - min(V) + 1 | each in y], length(run) + 1, card(V),
    array2d(1..length(run) + 1, 1..card(V), [
      if v != value[q] then entry[v] * bool2int(q in ripe)
      elseif run[q] < top[v] then q + 1
      else q * bool2int(longest[v] >= length(x))
      endif | q in index_set(run), v in V] ++ [entry[v] + sum(top) * bool2int(open) | v in V]),
    length(run) + 1, if ends = "closed" then ripe else index_set(run) endif);

predicate stretches(
  var int: n, array[int] of var int: x, int: shortest, array[int] of int: longest
) =
  run_lengths(x, arrayXd(longest, [shortest | k in longest]), longest, "closed") /\
  if form = "linear" then n = 1 + sum(i in 2..length(x), v in dom(x[i]))(start(x, i, v))
  else change(n - 1, x, "!=")
  endif;

predicate stretches(var int: n, array[int] of var int: x, int: shortest, int: longest) =
  stretches(n, x, shortest, array1d(values_in(x), [longest | v in values_in(x)]));

% --- Costs by length

function var int: run_cost(array[int] of var int: x, array[int, int] of int: cost, string: ends) =
  let { int: m = length(x) } in
  if ends = "open end" then start_costs(x, cost)
  elseif form = "spans" then
    sum(v in values_in(x), i in 1..m, k in 1..m + 1 - i
      where cost[v, k] != 0 /\ forall(j in i..i + k - 1)(v in dom(x[j])))(
      let {
        var bool: paid;
        constraint paid \/ exists(j in i..i + k - 1)(x[j] != v) \/
          exists(j in {i - 1, i + k} intersect 1..m)(x[j] = v);
      } in cost[v, k] * paid)
  elseif form = "linear" then
    let {
      set of int: V = values_in(x);
      array[int, int, int] of var int: run =
        array3d(V, 1..m, 1..m, [each | v in V, each in whole_runs(x, v)]);
      constraint forall(i in 2..m, v in dom(x[i]))(
        sum(k in 1..m)(run[v, i, k]) <=
        sum(u in dom(x[i - 1]) diff {v}, k in 1..i - 1)(run[u, i - k, k]));
    } in sum(v in V, i, k in 1..m)(cost[v, k] * run[v, i, k])
  else
    let {
      array[1..m] of var 1..m: run;
      constraint run[1] = 1;
      constraint forall(i in 2..m)(run[i] = if x[i - 1] = x[i] then run[i - 1] + 1 else 1 endif);
    } in sum(i in 1..m)(cost[x[i], run[i]] * if i < m then x[i] != x[i + 1] else 1 endif)
  endif;

function var int: run_count(array[int] of var int: x, int: v) =
  if form = "linear" then
    let {
      array[int, int] of var int: run = whole_runs(x, v);
      % These are meant to be run_cost's variables, which keeps two runs of v apart. For CP-SAT,
      % MiniZinc does not always see that the calls are the same.
      constraint forall(i in 2..length(x) where solver = "cp-sat")(
        sum(run[i, ..]) + is(x[i - 1], v) <= 1);
    } in sum(run)
  else (x[1] = v) + sum(i in 2..length(x))(x[i - 1] != v /\ x[i] = v)
  endif;

% For each start and length, whether that is a whole run of v.
function array[int, int] of var int: whole_runs(array[int] of var int: x, int: v) :: promise_total =
  let {
    int: m = length(x);
    set of int: must = {i | i in 1..m where dom(x[i]) = {v}};
    set of int: gaps = {i | i in 1..m where not (v in dom(x[i]))} union {m + 1};
    array[int] of int: room = [min(gaps intersect i..m + 1) - i | i in 1..m];
    array[int, int] of var int: run = array2d(1..m, 1..m, [
      if k <= room[i] /\ not (i - 1 in must \/ i + k in must) then let { var 0..1: a } in a
      else 0
      endif | i, k in 1..m]);
    constraint forall(t in (1..m) diff gaps)(
      is(x[t], v) = sum(i in 1..t, k in t - i + 1..room[i])(run[i, k]));
  } in run;

% Each start is of one kind, which a stop at the right distance allows. The coldest is the dearest.
function var int: start_costs(array[int] of var int: x, array[int, int] of int: cost) =
  let { int: m = length(x); int: cold = cost[0, m] } in
  sum(i in 2..m where not is_fixed(x[i]))(
    let {
      array[int] of int: warm = [c | c in {cost[0, k] | k in 1..m} diff {cold}];
      array[index_set(warm)] of var 0..1: kind;
      constraint sum(kind) <= start(x, i, 1);
      constraint forall(s in index_set(warm))(
        kind[s] <= sum(k in 1..i - 1 where cost[0, k] = warm[s])(
          if i - k = 1 then 1 - x[1] else start(x, i - k, 0) endif));
    } in cold * start(x, i, 1) + sum(s in index_set(warm))((warm[s] - cold) * kind[s]));
