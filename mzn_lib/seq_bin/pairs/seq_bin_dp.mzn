% The encoding "dp": the paper's prefix and suffix recurrences as constraints.
%
% Each position i and value v has a variable for the count before i, and one for the count after
% i, were x[i] to take v. x fixes them all. Until it does, their bounds are the paper's least and
% greatest counts, and an element constraint removes v when their sum cannot be n.
% If some pair is forbidden, it sees only the holes that n has at compile time.

% An element step is a quarter of a sweep's constraints, but each is as long as a domain. Using it
% on short domains only keeps the size linear in the number of values.
test seq_bin_sweeps(array[int] of set of int: domain, array[int] of int: rule) =
  seq_bin_by_comparison(rule) /\ max(seq_bin_sizes(domain)) > 32;

% The encoding's size, in steps: one is a value with an element constraint on each side.
function int: seq_bin_dp_size(array[int] of set of int: domain, array[int] of int: rule) =
  let { array[int] of int: sizes = seq_bin_sizes(domain) } in
  if seq_bin_priced(rule) then seq_bin_pairs(domain)
  elseif seq_bin_sweeps(domain, rule) then 4 * sum(sizes)
  else (1 + bool2int(seq_bin_forbids(rule))) * sum(d in sizes)(d * (1 + d div 64))
  endif;

% The count before each position, for each of its values, in one flat array; `top` where the
% value cannot follow the one that x has before it.
function array[int] of var int: seq_bin_prefixes(
  array[int] of var int: x, array[int] of set of int: domain, array[int] of int: start,
  array[int] of int: rule, int: top, bool: sweep
) :: promise_total =
  let {
    bool: priced = seq_bin_priced(rule);
    array[1..start[length(start)]] of var 0..top: before;
    constraint forall(j in 1..start[2])(before[j] = 0);
    constraint forall(i in 2..length(x))(
      let {
        array[int] of var int: old = [before[j] | j in start[i - 1] + 1..start[i]];
        array[int] of var int: new = [before[j] | j in start[i] + 1..start[i + 1]];
      } in
      if sweep then seq_bin_sweep_step(x[i - 1], domain[i - 1], old, domain[i], new, rule, top)
      elseif priced then seq_bin_priced_step(x[i - 1], domain[i - 1], old, domain[i], new, rule)
      else seq_bin_element_step(x[i - 1], domain[i - 1], old, domain[i], new, rule, top)
      endif);
  } in before;

% offset + sign * (count before + count after), for each position and value.
function array[int] of var int: seq_bin_totals(
  array[int] of var int: x, array[int] of set of int: domain, array[int] of int: start,
  array[int] of int: rule, int: most, bool: sweep, int: offset, int: sign
) :: promise_total =
  let {
    int: m = length(x);
    int: size = start[m + 1];
    % Chuffed gives a variable of up to 1,000 values a literal for each. For long counts that
    % takes gigabytes, and a range past its threshold makes it create them on demand instead.
    int: top = if most <= 40 then most + 2 else most + 1002 endif;
    array[int] of int: back = [size - start[m + 2 - i] | i in 1..m + 1];
    array[int] of var int: before = seq_bin_prefixes(x, domain, start, rule, top, sweep);
    array[int] of var int: after =
      seq_bin_prefixes([x[m - i] | i in 0..m - 1], [domain[m - i] | i in 0..m - 1], back,
        seq_bin_mirror(rule), top, sweep);
  } in
  [ seq_bin_total(before[start[i] + k], after[back[m + 1 - i] + k], offset, sign, 2 * top)
  | i in 1..m, k in 1..card(domain[i])];

function var int: seq_bin_total(var int: p, var int: s, int: offset, int: sign, int: most)
  :: promise_total =
  let {
    var min(offset, offset + sign * most)..max(offset, offset + sign * most): total;
    constraint int_lin_eq([1, -sign, -sign], [total, p, s], offset);
  } in total;

predicate seq_bin_dp(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule,
  set of int: counted, array[int] of set of int: domain
) =
  let {
    int: m = length(x);
    array[int] of int: start = seq_bin_starts(seq_bin_sizes(domain));
    bool: sweep = seq_bin_sweeps(domain, rule);
    int: most = seq_bin_most_counted(counted, domain, rule) + seq_bin_dearest(rule) - 1;
    array[int] of var int: low = seq_bin_totals(x, domain, start, rule, most, sweep, base, 1);
  } in
  seq_bin_select(n, x, domain, start, low) /\
  if seq_bin_priced(rule) then seq_bin_allowed(x, rule)
  % A sweep, or a `top` among the choices, spoils the upper bounds. The greatest number of counted
  % pairs is then found as the least number of free ones.
  elseif sweep \/ seq_bin_forbids(rule) then
    let {
      array[int] of var int: high = seq_bin_totals(
        x, domain, start, seq_bin_complement(rule), seq_bin_most_free(counted, domain, rule),
        sweep, base + m - 1, -1);
    } in
    if seq_bin_forbids(rule) then
      seq_bin_select(n, x, domain, start, high) /\
      seq_bin_skip_holes({base + k | k in counted}, x, domain, start, low, high)
    else forall(j in index_set(low))(low[j] = high[j])
    endif
  else true
  endif;

% n is the total of the value that each x[i] takes.
predicate seq_bin_select(
  var int: n, array[int] of var int: x, array[int] of set of int: domain, array[int] of int: start,
  array[int] of var int: total
) =
  forall(i in index_set(x))(array_var_int_element(
    seq_bin_place(x[i], domain[i]), [total[j] | j in start[i] + 1..start[i + 1]], n));

% With its two bounds in two variables, a value whose totals all lie in a hole of n would stay.
predicate seq_bin_skip_holes(
  set of int: counts, array[int] of var int: x, array[int] of set of int: domain,
  array[int] of int: start, array[int] of var int: low, array[int] of var int: high
) =
  if counts = min(counts)..max(counts) then true
  else
    let {
      int: top = ub_array(low);
      array[int] of int: next = array1d(0..top,
        [min((counts intersect k..max(counts)) union {max(counts) + 1}) | k in 0..top]);
    } in
    forall(i in index_set(x), k in 1..card(domain[i]))(
      seq_bin_place(x[i], domain[i]) = k -> next[low[start[i] + k]] <= high[start[i] + k])
  endif;

% 0 and the running sums of `size`, by halves: MiniZinc has no loop that carries a value.
function array[int] of int: seq_bin_starts(array[int] of int: size) =
  if length(size) = 1 then [0, size[1]]
  else
    let {
      int: half = length(size) div 2;
      array[int] of int: left = seq_bin_starts([size[i] | i in 1..half]);
      array[int] of int: right = seq_bin_starts([size[i] | i in half + 1..length(size)]);
    } in left ++ [left[half + 1] + right[i] | i in 2..length(right)]
  endif;
