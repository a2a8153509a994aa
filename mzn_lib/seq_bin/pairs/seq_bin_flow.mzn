% The encoding "flow": the sequence as a path through layers of values. A unit of flow has only
% integer vertices, so the linear relaxation gives the exact least and greatest count.
%
% Each array of arcs is made where it is used: equal calls of one function would share their result.
% Its loop never repeats a value, since -O2 and above know a variable by the loops that led to it.

% About how many variables it has.
function int: seq_bin_flow_size(array[int] of set of int: domain, array[int] of int: rule) =
  let { array[int] of int: size = seq_bin_sizes(domain) } in
  if seq_bin_counts_stays(rule) then sum(size)
  elseif seq_bin_by_comparison(rule) then
    let { int: near = 2 * min(seq_bin_tolerance(rule), 10000000) + 1 } in
    sum(i in 2..length(size))(size[i] * min(size[i - 1], near + 6))
  else seq_bin_pairs(domain)
  endif;

predicate seq_bin_flow(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  array[int] of set of int: domain
) =
  n = base + sum(i in 2..length(x))(
    if seq_bin_counts_stays(rule) then
      seq_bin_rise(rule) + (seq_bin_near(rule) - seq_bin_rise(rule)) *
        sum(v in domain[i - 1] intersect domain[i])(x[i - 1] = v /\ x[i] = v)
    elseif seq_bin_by_comparison(rule) /\ min(card(domain[i - 1]), card(domain[i])) > 7 then
      seq_bin_comparison_arcs(x[i - 1], domain[i - 1], x[i], domain[i], rule)
    else seq_bin_arcs(x[i - 1], domain[i - 1], x[i], domain[i], rule)
    endif);

% Under = and !=, the flow that stays on its value is all that matters.
test seq_bin_counts_stays(array[int] of int: rule) =
  seq_bin_by_comparison(rule) /\ seq_bin_tolerance(rule) = 0 /\
  seq_bin_rise(rule) = seq_bin_fall(rule) /\ not seq_bin_forbids(rule);

% The cost of the pair (y, z), by an arc for each pair of their values.
function var int: seq_bin_arcs(
  var int: y, set of int: from, var int: z, set of int: to, array[int] of int: rule
) =
  let {
    array[int] of int: u = [w | w in from];
    array[int] of int: v = [w | w in to];
    array[int, int] of int: cost =
      array2d(index_set(u), index_set(v), [seq_bin_cost_of(rule, a, b) | a in u, b in v]);
    array[int, int] of var int: arc = arrayXd(cost, [
      let { var 0..bool2int(cost[j, k] != seq_bin_forbidden): a } in a
      | j in index_set(u), k in index_set(v)]);
    constraint forall(j in index_set(u))(sum(k in index_set(v))(arc[j, k]) = bool2int(y = u[j]));
    constraint forall(k in index_set(v))(sum(j in index_set(u))(arc[j, k]) = bool2int(z = v[k]));
  } in sum(j in index_set(u), k in index_set(v) where cost[j, k] > 0)(cost[j, k] * arc[j, k]);

% The same for a rule by comparison. Only near values have arcs: all rises share one chain, and
% all falls another.
function var int: seq_bin_comparison_arcs(
  var int: y, set of int: from, var int: z, set of int: to, array[int] of int: rule
) =
  let {
    int: t = seq_bin_tolerance(rule);
    bool: rises = seq_bin_rise(rule) != seq_bin_forbidden;
    bool: stays = seq_bin_near(rule) != seq_bin_forbidden;
    bool: falls = seq_bin_fall(rule) != seq_bin_forbidden;
    array[int] of int: u = [w | w in from];
    array[int] of int: v = [w | w in to];
    array[int] of var int: up_from =
      [let { var 0..bool2int(rises /\ w + t < max(to)): a } in a | w in u];
    array[int] of var int: up_to =
      [let { var 0..bool2int(rises /\ w - t > min(from)): a } in a | w in v];
    array[int] of var int: down_from =
      [let { var 0..bool2int(falls /\ w - t > min(to)): a } in a | w in u];
    array[int] of var int: down_to =
      [let { var 0..bool2int(falls /\ w + t < max(from)): a } in a | w in v];
    % near[j, s] leads from u[j] to the s-th value of `to` that is near it.
    array[int] of set of int: band = [seq_bin_places(to, w - t..w + t) | w in u];
    set of int: steps = 1..max(each in band)(card(each));
    array[int, int] of var int: near = array2d(index_set(u), steps, [
      let { var 0..bool2int(stays /\ s <= card(band[j])): a } in a
      | j in index_set(u), s in steps]);
    constraint forall(j in index_set(u))(
      up_from[j] + down_from[j] + sum(s in steps)(near[j, s]) = bool2int(y = u[j]));
    constraint forall(k in index_set(v))(
      up_to[k] + down_to[k] +
      sum(j in seq_bin_places(from, v[k] - t..v[k] + t))(near[j, k - min(band[j]) + 1]) =
      bool2int(z = v[k]));
    constraint rises -> seq_bin_climb(up_from, from, up_to, to, t);
    constraint falls -> seq_bin_climb(down_to, to, down_from, from, t);
  } in
  seq_bin_rise(rule) * sum(up_from) + seq_bin_near(rule) * sum(near) +
  seq_bin_fall(rule) * sum(down_from);

% Whatever enters at a value of `low` leaves at a value of `high` that is more than t above it.
predicate seq_bin_climb(
  array[int] of var int: enters, set of int: low, array[int] of var int: leaves, set of int: high,
  int: t
) =
  let {
    array[int] of int: below = [0] ++ [card(low intersect min(low)..w - t - 1) | w in high];
    array[int] of var int: carried =
      [let { var 0..bool2int(0 < k /\ k < card(high)): a } in a | k in 0..card(high)];
  } in
  forall(k in index_set(leaves))(
    carried[k + 1] = carried[k] + sum(j in below[k] + 1..below[k + 1])(enters[j]) - leaves[k]);

% The places, from 1, that the values in a range have among `values`.
function set of int: seq_bin_places(set of int: values, set of int: range) =
  card(values intersect min(values)..min(range) - 1) + 1..
  card(values intersect min(values)..max(range));
