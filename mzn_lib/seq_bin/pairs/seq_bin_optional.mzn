% Posts a rule on the entries that are present: `total` sums the pairs that they form, each of which
% costs `shift` (at most 0) more than the rule says.
% Under a rule by table, an entry whose value it does not list is skipped too.
%
% Filling and states derive a sequence with no absent entry, and post a rule on that.

% In any context.
predicate seq_bin_call_opt(
  var int: total, array[int] of var opt int: x, array[int] of int: rule, int: shift,
  string: encoding
) =
  if mzn_in_root_context(total) then seq_bin_skip(total, x, rule, shift, encoding)
  else seq_bin_reified(seq_bin_skip(total, x, rule, shift, encoding))
  endif;

predicate seq_bin_skip(
  var int: total, array[int] of var opt int: x, array[int] of int: rule, int: shift,
  string: encoding
) =
  % As in seq_bin_encode, so that it sees what the whole model leaves.
  let {
    constraint total in length(x) * shift..length(x) * seq_bin_dearest(rule);
    var bool: late;
    constraint late <-> seq_bin_skip_late(total, x, rule, shift, encoding);
  } in late;

predicate seq_bin_skip_reif(
  var int: total, array[int] of var opt int: x, array[int] of int: rule, int: shift,
  string: encoding, var bool: r
) =
  let { var length(x) * shift..length(x) * seq_bin_dearest(rule): paid } in
  seq_bin_skip(paid, x, rule, shift, encoding) /\ array_bool_and([seq_bin_copy(total) = paid], r);

predicate seq_bin_skip_costs(
  var int: total, array[int] of var opt int: x, array[int, int] of int: cost, string: encoding
) =
  let { int: shift = min(0, min(cost)) } in
  seq_bin_call_opt(total, x, seq_bin_cost_rule(cost, shift), shift, encoding);

predicate seq_bin_skip_late_reif(
  var int: total, array[int] of var opt int: entry, array[int] of int: rule, int: shift,
  string: encoding, var bool: r
) = seq_bin_never_reified();

predicate seq_bin_skip_late(
  var int: total, array[int] of var opt int: entry, array[int] of int: rule, int: shift,
  string: encoding
) =
  let {
    set of int: listed = if seq_bin_by_comparison(rule) then {} else seq_bin_listed(rule) endif;
    array[int] of var int: value = seq_bin_contents(entry);
    array[int] of var bool: occurring = [occurs(y) | y in entry];
    set of int: gone = seq_bin_known(occurring, false);
    array[int] of set of int: usable = [
      if seq_bin_is_absent(entry[i]) \/ i in gone then {}
      else
        % MiniZinc adds 0 to the values of an optional variable, to stand for its absence.
        let { set of int: own = dom(entry[i]) intersect dom(value[i]) } in
        if listed = {} then own else own intersect listed endif
      endif | i in index_set(entry)];
    array[int] of int: kept = [i | i in index_set(value) where usable[i] != {}];
    array[int] of set of int: domain = [usable[i] | i in kept];
    % The entries that may have a value which the table does not list.
    set of int: stray =
      {k | k in index_set(kept) where listed != {} /\ not (dom(entry[kept[k]]) subset listed)};
    set of int: sure = {
      k | k in seq_bin_known([occurring[i] | i in kept], true)
      where not (k in stray) \/ dom(value[kept[k]]) subset listed};
    bool: bounded = seq_bin_bounded(domain);
  } in
  if length(kept) <= 1 then total = 0
  else
    forall(key in {seq_bin_pass_key(index_set(kept) diff sure, domain)})(
      let {
        array[int] of var int: x = seq_bin_copies([value[i] | i in kept]);
        array[int] of var bool: occurs_at = seq_bin_boolean_copies([occurring[i] | i in kept]);
        array[int] of var bool: p = [
          if k in stray then occurs_at[k] /\ min(listed) <= x[k] /\ x[k] <= max(listed)
          else occurs_at[k]
          endif | k in index_set(kept)];
        set of int: values = array_union(domain);
        bool: strong = encoding = "regular" \/ encoding = "flow" \/
          (encoding = "auto" /\ seq_bin_auto_carries(rule));
      } in
      if if bounded /\ sure != index_set(p) /\ strong
        then length(x) * pow(2 * min(card(values), 1000) + 1, 2) <= 250000
        else false
        endif
      then
        if encoding = "regular" then seq_bin_by_states(total, p, x, domain, rule, shift)
        else seq_bin_by_carrying(total, p, x, domain, rule, shift)
        endif
      else
        seq_bin_by_filling(total, p,
          seq_bin_filled(p, x, domain, sure, if bounded then min(values) else 0 endif),
          rule, shift, if bounded then seq_bin_fitting(encoding, domain, rule) else encoding endif)
      endif)
  endif;

% The places at which the compiler knows b to be `truth`.
function set of int: seq_bin_known(array[int] of var bool: b, bool: truth) =
  {i | i in index_set(b) where if is_fixed(b[i]) then fix(b[i]) = truth else false endif};

% MiniZinc may widen an optional entry's domain to its whole range. That is no fault of the model,
% so an encoding that it makes too large gives way to the sum, without an error.
function string: seq_bin_fitting(
  string: encoding, array[int] of set of int: domain, array[int] of int: rule
) =
  let { set of int: values = array_union(domain); int: most = length(domain) - 1 } in
  if seq_bin_overflow(0..most * seq_bin_dearest(rule), [values | d in domain], rule, encoding) = ""
  then encoding
  else "sum"
  endif;

% Whether the entry occurs, with a value in the range.
predicate seq_bin_within(var opt int: y, set of int: range) =
  if range = {} \/ seq_bin_is_absent(y) then false
  elseif dom(y) subset range then occurs(y)
  else occurs(y) /\ min(range) <= deopt(y) /\ deopt(y) <= max(range)
  endif;

% --- By filling: an absent entry repeats its neighbour, and the ties that this adds are taken off

% Whether some entry up to each is present.
function array[int] of var bool: seq_bin_started(array[int] of var bool: present) :: promise_total =
  let {
    array[index_set(present)] of var bool: started;
    constraint forall(i in index_set(present))(
      started[i] = if i = 1 then present[1] else started[i - 1] \/ present[i] endif);
  } in started;

% An absent entry becomes the last present one, or else the next, or else `blank`. The entries at
% `sure` are known to be present, so no value passes them.
function array[int] of var int: seq_bin_filled(
  array[int] of var bool: present, array[int] of var int: x, array[int] of set of int: domain,
  set of int: sure, int: blank
) :: promise_total =
  let {
    int: m = length(x);
    array[int] of int: stop = [i | i in sure] ++ [m + 1];
    set of int: blanks = if sure = {} then {blank} else {} endif;
    array[int] of set of int: passing =
      [array_union([domain[i] | i in 1..min(stop[1], m)]) union blanks] ++
      [array_union([domain[i] | i in stop[k - 1]..stop[k] - 1]) | k in 2..length(stop)];
    array[int] of var int: y =
      if seq_bin_bounded(domain) then
        [ let {
            var if i in sure then domain[i] else passing[card(sure intersect 1..i) + 1] endif: v
          } in v | i in 1..m]
      else [let { var int: v } in v | i in 1..m]
      endif;
    array[int] of var bool: started = seq_bin_started(present);
    constraint forall(i in 1..m)(present[i] -> y[i] = x[i]);
    constraint forall(i in 2..m)((present[i] /\ started[i - 1]) \/ y[i] = y[i - 1]);
    constraint sure != {} \/ started[m] \/ y[m] = blank;
  } in y;

function array[int] of var int: seq_bin_filled(array[int] of var opt int: x) =
  let { array[int] of var int: value = seq_bin_contents(x) } in
  if length(x) = 0 then value
  else seq_bin_filled([occurs(y) | y in x], value, [dom(y) | y in value], {}, 0)
  endif;

predicate seq_bin_by_filling(
  var int: total, array[int] of var bool: present, array[int] of var int: y,
  array[int] of int: rule, int: shift, string: encoding
) =
  let {
    set of int: values = if seq_bin_by_comparison(rule) then 0..0 else seq_bin_listed(rule) endif;
    array[int] of int: tie = array1d(values, [seq_bin_cost_of(rule, v, v) + shift | v in values]);
    int: pairs = length(y) - 1;
    array[int] of var bool: started = seq_bin_started(present);
    array[int] of var bool: real = [present[i + 1] /\ started[i] | i in 1..pairs];
    % Implied. Without it, a tie that is also taken for a rise is refuted one value at a time.
    constraint forall(i in 1..pairs where seq_bin_by_comparison(rule) /\ not is_fixed(real[i]))(
      let { var bool: counted = seq_bin_costing([y[i], y[i + 1]], rule, 1)[1] } in
      real[i] \/ if tie[0] > shift then counted else not counted endif);
  } in
  if forall(cost in tie)(cost = 0) then seq_bin_encode_shifted(total, y, rule, shift, encoding)
  else
    let { var pairs * shift..pairs * (shift + seq_bin_dearest(rule)): with_ties } in
    seq_bin_encode_shifted(with_ties, y, rule, shift, encoding) /\
    total = with_ties - sum(i in 1..pairs)(
      (1 - bool2int(real[i])) * if min(tie) = max(tie) then min(tie) else tie[y[i + 1]] endif)
  endif;

% --- By states, which loses no strength but has a table of them

% With d values, the state k is the k-th value, d + k an absent entry after it, and 2d + 1 an absent
% entry after nothing.
predicate seq_bin_by_states(
  var int: total, array[int] of var bool: present, array[int] of var int: x,
  array[int] of set of int: domain, array[int] of int: rule, int: shift
) =
  let {
    array[int] of int: value = [v | v in array_union(domain)];
    int: d = length(value);
    set of int: states = 1..2 * d + 1;
    array[int, int] of int: cost = array2d(states, states, [
      let { int: last = if s <= d then s else s - d endif } in
      if t > d then if t = d + last then -shift else seq_bin_forbidden endif
      elseif last > d then -shift
      else seq_bin_cost_of(rule, value[last], value[t])
      endif | s, t in states]);
    array[int] of var int: state = [
      let {
        var {k | k in 1..d where value[k] in domain[i]} union
          if i = 1 then 2 * d + 1 else d + 1 endif..2 * d + 1: s
      } in s | i in index_set(x)];
  } in
  forall(i in index_set(x))(
    (present[i] <-> state[i] <= d) /\
    forall(k in 1..d where value[k] in domain[i])(
      state[i] = k <-> present[i] /\ x[i] = value[k])) /\
  seq_bin_encode_shifted(total, state, seq_bin_cost_rule(cost, 0), shift, "regular");

% --- By carrying: a flow through the last value that occurred

% An arc leads from the last value to the entry's, each by its place. 0 is none, and absence.
predicate seq_bin_by_carrying(
  var int: total, array[int] of var bool: present, array[int] of var int: x,
  array[int] of set of int: domain, array[int] of int: rule, int: shift
) =
  let {
    array[int] of int: value = [v | v in array_union(domain)];
    int: d = length(value);
    array[int, int, int] of var int: arc = array3d(index_set(x), 0..d, 0..d, [
      let { var 0..bool2int((i > 1 \/ j = 0) /\ (k = 0 \/ value[max(k, 1)] in domain[i])): a } in a
      | i in index_set(x), j, k in 0..d]);
  } in
  forall(i in index_set(x))(
    sum(j in 0..d, k in 1..d)(arc[i, j, k]) = present[i] /\
    forall(k in 1..d where value[k] in domain[i])(
      sum(arc[i, .., k]) <= seq_bin_is(x[i], value[k])) /\
    forall(j in 0..d)(
      sum(arc[i, j, ..]) =
      if i = 1 then bool2int(j = 0)
      else arc[i - 1, j, 0] + sum(from in 0..d where j > 0)(arc[i - 1, from, j])
      endif)) /\
  total = sum(i in 2..length(x), j, k in 1..d)(
    (seq_bin_cost_of(rule, value[j], value[k]) + shift) * arc[i, j, k]);
