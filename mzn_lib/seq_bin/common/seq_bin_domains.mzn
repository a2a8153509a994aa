% What the encodings need to know of the domains.
%
% A predicate reads the domains once, with `dom`, and hands them on as sets: `domain` for x, and
% `counted` for the numbers of counted pairs that n allows. No function asks a variable for its
% bounds. MiniZinc may pass a function the expression that defines the variable, which has lost
% whatever constraints narrowed it, so two such questions can get contradictory answers.

% Within this of 0, no sum or difference of values overflows. It is no literal: with -O2, the
% WebAssembly builds can corrupt one past 30 bits.
int: seq_bin_largest = pow(10, 18);

% Whether the compiler can add up so many of this amount, with room to spare.
test seq_bin_summable(int: amount, int: times) =
  let { int: most = seq_bin_largest div times } in -most <= amount /\ amount <= most;

test seq_bin_bounded(array[int] of set of int: domain) =
  forall(values in domain)(values subset -seq_bin_largest..seq_bin_largest);

% From the least value to the greatest. The domains are bounded.
function set of int: seq_bin_span(array[int] of set of int: domain) =
  if length(domain) = 0 then {}
  else min(values in domain)(min(values))..max(values in domain)(max(values))
  endif;

% The size of each domain, but no more than any limit needs, so that sums and products fit.
function array[int] of int: seq_bin_sizes(array[int] of set of int: domain) =
  [min(card(values), 10000000) | values in domain];

% The pairs of values at neighbouring positions.
function int: seq_bin_pairs(array[int] of set of int: domain) =
  let { array[int] of int: size = [min(card(values), 1000000) | values in domain] } in
  sum(i in 2..length(size))(size[i - 1] * size[i]);

% Under a priced rule, only the bounds: the totals may be too many to list.
function set of int: seq_bin_counted(
  set of int: n, int: base, int: length, array[int] of int: rule
) =
  let { set of int: within = n intersect base..base + (length - 1) * seq_bin_dearest(rule) } in
  if within != {} /\ seq_bin_priced(rule) then min(within) - base..max(within) - base
  else {k - base | k in within}
  endif;

% The place of y's value among `values`, from 1. Solvers propagate this element on whole domains.
function var int: seq_bin_place(var int: y, set of int: values) :: promise_total =
  if values = 1..card(values) then y
  elseif is_fixed(y) then card(values intersect min(values)..fix(y))
  else
    let {
      var 1..card(values): place :: is_defined_var;
      constraint array_int_element(place, [v | v in values], y) :: defines_var(place);
    } in place
  endif;

% With -O2 and above, a variable inherits the bounds that it had in the pass before, and is known by
% the calls and loop indices that led to it. Ours change meaning when a domain shrinks between
% passes. A loop over this number, which changes then too, makes them new variables.
function int: seq_bin_pass_key(set of int: counted, array[int] of set of int: domain) =
  if seq_bin_bounded(domain) then card(counted) + sum(seq_bin_sizes(domain)) else 0 endif;

% The same for a table that is cut to x's values: an index changes meaning with the table's size.
function set of int: seq_bin_table_key(int: size) = {size};

% The most pairs that the domains and n's bounds let be counted, and the most that they let be free.
function int: seq_bin_most_counted(
  set of int: counted, array[int] of set of int: domain, array[int] of int: rule
) =
  if seq_bin_priced(rule) then max(counted)
  else min(seq_bin_most(domain, rule, 1), max(counted))
  endif;

function int: seq_bin_most_free(
  set of int: counted, array[int] of set of int: domain, array[int] of int: rule
) = min(seq_bin_most(domain, rule, 0), length(domain) - 1 - min(counted));

function int: seq_bin_most(array[int] of set of int: domain, array[int] of int: rule, int: cost) =
  let {
    % A sequence that may only rise, or only fall, can do so once per value.
    bool: one_way = seq_bin_by_comparison(rule) /\ seq_bin_near(rule) != cost /\
      seq_bin_forbidden in {seq_bin_rise(rule), seq_bin_fall(rule)};
    int: possible = sum(i in 2..length(domain))(
      if card(domain[i]) > 1 then 1
      else bool2int(seq_bin_before(rule, domain[i - 1], min(domain[i]), cost) != {})
      endif);
  } in if one_way then min(possible, card(array_union(domain)) - 1) else possible endif;
