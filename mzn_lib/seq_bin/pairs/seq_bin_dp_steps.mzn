% One step of the "dp" recurrence, in three forms. y is the variable at the old position
% and `from` its values; old[k] is the count before it, were y to take its k-th value. The step
% defines new[k], the same for the k-th value of `to`, or `top` if that value cannot follow y.

function var int: seq_bin_plus_one(var int: count, int: top) :: promise_total =
  let { var 1..top + 1: more; constraint int_lin_eq([1, -1], [more, count], 1) } in more;

function var int: seq_bin_chosen(var int: place, array[int] of var int: count, int: top)
  :: promise_total =
  let { var 0..top: chosen; constraint array_var_int_element(place, count, chosen) :: bounds } in
  chosen;

% For any rule: an element constraint per value, as long as `from`. One variable carries both
% bounds, and the values to which every pair costs the same share one.
predicate seq_bin_element_step(
  var int: y, set of int: from, array[int] of var int: old,
  set of int: to, array[int] of var int: new, array[int] of int: rule, int: top
) =
  let {
    var int: place = seq_bin_place(y, from);
    array[int] of int: u = [w | w in from];
    array[int] of int: v = [w | w in to];
    array[int] of var int: more = [seq_bin_plus_one(count, top) | count in old];
    var int: now = seq_bin_chosen(place, old, top);
    var int: now_more = seq_bin_plus_one(now, top);
  } in
  forall(j in index_set(v))(
    let { set of int: counted = seq_bin_before(rule, from, v[j], 1) } in
    if counted = from then new[j] = now_more
    else
      let { set of int: free = seq_bin_before(rule, from, v[j], 0) } in
      if free = from then new[j] = now
      else
        array_var_int_element(place, [
          if u[k] in counted then more[k] elseif u[k] in free then old[k] else top endif
          | k in index_set(u)], new[j]) :: bounds
      endif
    endif);

% For a priced rule: a sum for each pair of values. A forbidden pair counts as free.
predicate seq_bin_priced_step(
  var int: y, set of int: from, array[int] of var int: old,
  set of int: to, array[int] of var int: new, array[int] of int: rule
) =
  let { array[int] of int: u = [w | w in from]; array[int] of int: v = [w | w in to] } in
  forall(j in index_set(v))(array_var_int_element(seq_bin_place(y, from),
    [old[k] + max(0, seq_bin_cost_of(rule, u[k], v[j])) | k in index_set(u)], new[j]) :: bounds);

% For a rule by comparison: a bounded number of constraints per value, right on lower bounds only.
% These are the paper's sweeps: running minima from the left, from the right and over a band.
predicate seq_bin_sweep_step(
  var int: y, set of int: from, array[int] of var int: old,
  set of int: to, array[int] of var int: new, array[int] of int: rule, int: top
) =
  let {
    int: t = seq_bin_tolerance(rule);
    int: rise = seq_bin_rise(rule);
    int: tie = seq_bin_near(rule);
    int: fall = seq_bin_fall(rule);
    int: d = card(from);
    array[int] of int: u = [w | w in from];
    array[int] of int: v = [w | w in to];
    array[1..d] of var 0..2 * top: live;
    constraint forall(k in 1..d)(
      int_lin_eq([1, -1, top], [live[k], old[k], bool2int(y = u[k])], top));
    % If no pair is forbidden, the count so far plus one stands for all the counted values.
    bool: total = not seq_bin_forbids(rule);
    var int: fallback =
      if total then seq_bin_plus_one(seq_bin_chosen(seq_bin_place(y, from), old, top), top)
      else top
      endif;
    array[int] of bool: wanted = [cost = 0 \/ (cost = 1 /\ not total) | cost in [rise, tie, fall]];
    array[int] of int: whole = [0 | k in 1..d];
    % A band is as wide as a block, so it is the end of one block and the start of the next.
    array[int] of int: block = [(w - u[1]) div (2 * t + 1) | w in u];
    array[int] of var int: left = if wanted[1] then seq_bin_minima(live, whole, top) else [] endif;
    array[int] of var int: right =
      if wanted[3] then reverse(seq_bin_minima(reverse(live), whole, top)) else [] endif;
    array[int] of var int: head = if wanted[2] then seq_bin_minima(live, block, top) else [] endif;
    array[int] of var int: tail =
      if wanted[2] then reverse(seq_bin_minima(reverse(live), reverse(block), top)) else [] endif;
  } in
  forall(j in index_set(v))(
    let {
      int: lo = card(from intersect u[1]..v[j] - t - 1) + 1;
      int: hi = card(from intersect u[1]..v[j] + t);
      bool: near = wanted[2] /\ lo <= hi;
      % Whether the band holds the end of lo's block, and the start of hi's.
      bool: ends =
        if near then u[1] + (block[lo] + 1) * (2 * t + 1) - 1 <= v[j] + t else false endif;
      bool: starts = if near then not ends \/ block[hi] != block[lo] else false endif;
      array[int] of var int: options = [fallback] ++
        [seq_bin_plus(left[lo - 1], rise, top) | k in 1..bool2int(wanted[1] /\ lo > 1)] ++
        [seq_bin_plus(tail[lo], tie, top) | k in 1..bool2int(ends)] ++
        [seq_bin_plus(head[hi], tie, top) | k in 1..bool2int(starts)] ++
        [seq_bin_plus(right[hi + 1], fall, top) | k in 1..bool2int(wanted[3] /\ hi < d)];
    } in
    if length(options) = 1 then new[j] = fallback else array_int_minimum(new[j], options) endif);

function var int: seq_bin_plus(var int: count, int: cost, int: top) =
  if cost = 0 then count else seq_bin_plus_one(count, 2 * top) endif;

% The running minimum of `count`, begun anew in each block.
function array[int] of var int: seq_bin_minima(
  array[int] of var int: count, array[int] of int: block, int: top
) :: promise_total =
  let {
    array[index_set(count)] of var 0..2 * top: least;
    constraint forall(k in index_set(count))(
      if k = 1 then least[k] = count[k]
      elseif block[k] != block[k - 1] then least[k] = count[k]
      else int_min(least[k - 1], count[k], least[k])
      endif);
  } in least;
