% The windows of a sequence: ranges of positions whose domains admit no run of free pairs, so that
% each must hold a counted pair. All of this happens at compile time.
%
% An empty array of sets is written as a comprehension: MiniZinc 2.6 gives `[]` another type.

% The ends of a longest chain of windows that share no pair. The first starts at 1, and each other
% where the one before it ends. With no pair forbidden, some sequence counts just one pair in each.
function set of int: seq_bin_chain_ends(array[int] of set of int: domain, array[int] of int: rule) =
  if seq_bin_plainly_free(domain, rule) then {}
  else
    let {
      array[int] of set of int: reached = seq_bin_runs(
        domain[1], [domain[i] | i in 2..length(domain)], rule, seq_bin_followers(rule));
    } in {i + 1 | i in index_set(reached) where reached[i] = {}}
  endif;

% The minimal windows of up to 32 pairs, and the longer ones of the chain: to find every long one
% would take quadratic time. Under an order, any d positions over d values are a window. Those say
% little and are many, so there the search stops at 8 pairs, and needs a hint from the chain.
function array[int] of set of int: seq_bin_windows(
  array[int] of set of int: domain, array[int] of int: rule, set of int: chain_ends
) =
  if chain_ends = {} then [{i} | i in 1..0]
  else
    let {
      array[int] of int: stop = [1] ++ [i | i in chain_ends];
      array[int] of set of int: chain = [stop[k - 1]..stop[k] | k in 2..length(stop)];
      int: longest =
        if not seq_bin_by_comparison(rule) \/ seq_bin_rise(rule) = seq_bin_fall(rule) then 32
        elseif exists(w in chain)(card(w) - 1 <= 8) then 8
        else 0
        endif;
    } in
    seq_bin_short_windows(domain, 1..longest, domain, rule, seq_bin_followers(rule)) ++
    [w | w in chain where card(w) - 1 > longest]
  endif;

% Two common reasons for having no window, which are quick to see: x can keep one value
% throughout, or it can change at every step.
test seq_bin_plainly_free(array[int] of set of int: domain, array[int] of int: rule) =
  if not seq_bin_by_comparison(rule) then false
  elseif seq_bin_near(rule) = 0 then seq_bin_is_level(domain)
  else
    seq_bin_tolerance(rule) = 0 /\ seq_bin_rise(rule) = 0 /\ seq_bin_fall(rule) = 0 /\
    forall(i in 2..length(domain))(card(domain[i]) > 1)
  endif;

test seq_bin_is_level(array[int] of set of int: domain) =
  forall(values in domain)(min(domain[1]) in values);

% The minimal windows with these numbers of pairs. reached[i] holds the values in which a run of
% free pairs from position i can end, if it is one pair shorter than the shortest of them.
function array[int] of set of int: seq_bin_short_windows(
  array[int] of set of int: reached, set of int: lengths, array[int] of set of int: domain,
  array[int] of int: rule, array[int] of set of int: followers
) =
  if lengths = {} \/ length(reached) = 1 \/ array_union(reached) = {} then [{i} | i in 1..0]
  else
    let {
      int: pairs = min(lengths);
      array[int] of set of int: next =
        seq_bin_reach(reached, [domain[j] | j in pairs + 1..length(domain)], rule, followers);
    } in
    [ i..i + pairs
    | i in index_set(next) where next[i] = {} /\ reached[i] != {} /\ reached[i + 1] != {}] ++
    seq_bin_short_windows(next, lengths diff {pairs}, domain, rule, followers)
  endif;

% At each position, the values that a run of free pairs can have reached from `from`, which is just
% before them. Where there is none, a run starts afresh. By halves: no loop carries a value.
function array[int] of set of int: seq_bin_runs(
  set of int: from, array[int] of set of int: domain, array[int] of int: rule,
  array[int] of set of int: followers
) =
  if length(domain) = 1 then seq_bin_reach([from], domain, rule, followers)
  else
    let {
      int: half = length(domain) div 2;
      array[int] of set of int: left =
        seq_bin_runs(from, [domain[i] | i in 1..half], rule, followers);
    } in
    left ++ seq_bin_runs(if left[half] = {} then domain[half] else left[half] endif,
      [domain[i] | i in half + 1..length(domain)], rule, followers)
  endif;

% For a rule by table, the values that may follow each value for free.
function array[int] of set of int: seq_bin_followers(array[int] of int: rule) =
  if seq_bin_by_comparison(rule) then [{i} | i in 1..0]
  else
    let {
      set of int: values = seq_bin_listed(rule);
      array[int] of int: back = seq_bin_mirror(rule);
    } in array1d(values, [seq_bin_before(back, values, u, 0) | u in values])
  endif;

% For each k, the values of to[k] that may follow one of from[k] for free.
function array[int] of set of int: seq_bin_reach(
  array[int] of set of int: from, array[int] of set of int: to, array[int] of int: rule,
  array[int] of set of int: followers
) =
  if length(followers) > 0 then
    [to[k] intersect array_union([followers[u] | u in from[k]]) | k in index_set(to)]
  else
    let {
      int: t = seq_bin_tolerance(rule);
      bool: rise = seq_bin_rise(rule) = 0;
      bool: near = seq_bin_near(rule) = 0;
      bool: fall = seq_bin_fall(rule) = 0;
    } in
    if t = 0 /\ near /\ not rise /\ not fall then [from[k] intersect to[k] | k in index_set(to)]
    else
      [ if from[k] = {} then {}
        else
          to[k] intersect (
            if rise then min(from[k]) + t + 1..max(to[k]) else {} endif union
            if fall then min(to[k])..max(from[k]) - t - 1 else {} endif union
            if not near then {} elseif t = 0 then from[k] else seq_bin_widened(from[k], t) endif)
        endif
      | k in index_set(to)]
    endif
  endif;

function set of int: seq_bin_widened(set of int: values, int: t) =
  let { array[int] of int: ends = set_to_ranges(values) } in
  array_union([ends[2 * k - 1] - t..ends[2 * k] + t | k in 1..length(ends) div 2]);
