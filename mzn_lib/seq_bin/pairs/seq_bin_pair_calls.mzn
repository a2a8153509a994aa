% Posts a rule under an encoding: n is `base` plus the costs of the pairs, and no
% pair is forbidden. x is indexed from 1, and has at least two elements.

% In any context.
predicate seq_bin_call(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule, string: encoding
) =
  if mzn_in_root_context(n) then seq_bin_encode(n, base, x, rule, encoding)
  else seq_bin_reified(seq_bin_encode(n, base, x, rule, encoding))
  endif;

predicate seq_bin_encode(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule, string: encoding
) =
  let {
    constraint n in base..base + (length(x) - 1) * seq_bin_dearest(rule);
    array[int] of set of int: domain = [dom(y) | y in x];
    set of int: counted = seq_bin_counted(dom(n), base, length(x), rule);
    bool: bounded = seq_bin_bounded(domain);
  } in
  if counted = {} then false
  % smooth's tolerance may be any number. One that no pair can exceed takes part in no arithmetic.
  elseif seq_bin_by_comparison(rule) /\ bounded /\
    seq_bin_tolerance(rule) >= card(seq_bin_span(domain))
  then n = base
  else
    let {
      % Here an error can still name the model's own line.
      constraint seq_bin_require_room(
        encoding, if bounded then seq_bin_overflow(counted, domain, rule, encoding) else "" endif);
      % The encoding waits for the domains that the whole model leaves: see seq_bin_copies.mzn.
      var bool: late;
      constraint late <-> seq_bin_build(n, base, x, rule, encoding);
    } in late
  endif;

% Every sequence has a count, so the encoding is posted in root context, where it propagates, and
% only the comparison with n is reified. The rule is not priced.
predicate seq_bin_encode_reif(
  var int: n, int: base, array[int] of var int: x, array[int] of int: rule, string: encoding,
  var bool: r
) =
  let { var base..base + length(x) - 1: count } in
  seq_bin_encode(count, base, x, seq_bin_recost(rule, 0, 1, 1), encoding) /\
  % MiniZinc 2.6.4's optimiser can abort on `r <-> ...` here, and miscompile two implications.
  array_bool_and([
    seq_bin_copy(n) = count,
    if seq_bin_forbids(rule) then seq_bin_allowed(seq_bin_copies(x), rule) else true endif], r);

% Only the sum can do without a list of the values.
predicate seq_bin_build(
  var int: count, int: base, array[int] of var int: given, array[int] of int: rule, string: encoding
) =
  let {
    array[int] of set of int: domain = [dom(y) | y in given];
    set of int: counted = seq_bin_counted(dom(count), base, length(given), rule);
  } in
  if counted = {} then false
  else
    forall(key in {seq_bin_pass_key(counted, domain)})(
      let { var int: n = seq_bin_copy(count); array[int] of var int: x = seq_bin_copies(given) } in
      if encoding = "auto" then seq_bin_auto(n, base, x, rule, counted, domain)
      elseif encoding = "sum" \/ not seq_bin_bounded(domain) then seq_bin_sum(n, base, x, rule)
      elseif seq_bin_overflow(counted, domain, rule, encoding) != "" then
        seq_bin_sum(n, base, x, rule)
      elseif encoding = "cuts" /\ seq_bin_priced(rule) then
        seq_bin_cost_cuts(n, base, x, rule, counted, domain)
      elseif encoding = "cuts" then
        seq_bin_cuts(n, base, x, rule, domain, seq_bin_chain_ends(domain, rule))
      elseif encoding = "flow" then seq_bin_flow(n, base, x, rule, domain)
      elseif seq_bin_is_dp(counted, rule, encoding) then
        seq_bin_dp(n, base, x, rule, counted, domain)
      else seq_bin_regular(n, base, x, rule, counted, domain)
      endif)
  endif;

predicate seq_bin_build_reif(
  var int: count, int: base, array[int] of var int: given, array[int] of int: rule,
  string: encoding, var bool: r
) = seq_bin_never_reified();

% By how much an encoding passes its limit, in words; "" if it does not.
function string: seq_bin_overflow(
  set of int: counted, array[int] of set of int: domain, array[int] of int: rule, string: encoding
) =
  if seq_bin_is_dp(counted, rule, encoding) then
    seq_bin_overflow(seq_bin_dp_size(domain, rule), 1000000, "steps")
  elseif encoding = "cuts" /\ seq_bin_priced(rule) then
    seq_bin_overflow(seq_bin_cost_cuts_size(domain, rule), 20000000, "steps")
  elseif encoding = "flow" then
    seq_bin_overflow(seq_bin_flow_size(domain, rule), 1000000, "variables")
  elseif encoding = "regular" then
    seq_bin_overflow(seq_bin_regular_size(counted, domain, rule), 20000000, "table entries")
  else ""
  endif;

function string: seq_bin_overflow(int: size, int: limit, string: unit) =
  if size > limit then "it needs \(size) " ++ unit ++ " and the limit is \(limit)" else "" endif;

test seq_bin_require_room(string: encoding, string: overflow) =
  assert(overflow = "", "the encoding \"" ++ encoding ++ "\" is too large here: " ++ overflow ++
    ". Narrow the domains before the call, or use \"sum\"");
