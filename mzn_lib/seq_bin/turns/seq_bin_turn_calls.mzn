% Posts a turn rule under an encoding, as seq_bin_pair_calls.mzn does a rule. x is indexed from 1,
% and has at least two elements.

% In any context.
predicate seq_bin_call_turns(
  var int: n, array[int] of var int: x, array[int] of int: turns, string: encoding
) =
  if mzn_in_root_context(n) then seq_bin_encode_turns(n, x, turns, encoding)
  else seq_bin_reified(seq_bin_encode_turns(n, x, turns, encoding))
  endif;

predicate seq_bin_encode_turns(
  var int: n, array[int] of var int: x, array[int] of int: turns, string: encoding
) =
  let {
    constraint n in seq_bin_turn_range(length(x), turns);
    array[int] of set of int: domain = [dom(y) | y in x];
    set of int: counted = dom(n) intersect seq_bin_turn_range(length(x), turns);
  } in
  if counted = {} then false
  else
    let {
      constraint seq_bin_require_room(encoding,
        if seq_bin_bounded(domain) then seq_bin_turn_overflow(counted, domain, turns, encoding)
        else ""
        endif);
      var bool: late;
      constraint late <-> seq_bin_build_turns(n, x, turns, encoding);
    } in late
  endif;

% Every sequence has a number of turns.
predicate seq_bin_encode_turns_reif(
  var int: n, array[int] of var int: x, array[int] of int: turns, string: encoding, var bool: r
) =
  let { var 0..length(x): count } in
  seq_bin_encode_turns(count, x, turns, encoding) /\ array_bool_and([seq_bin_copy(n) = count], r);

predicate seq_bin_build_turns(
  var int: n, array[int] of var int: x, array[int] of int: turns, string: encoding
) =
  let {
    array[int] of set of int: domain = [dom(y) | y in x];
    set of int: counted = dom(n) intersect seq_bin_turn_range(length(x), turns);
  } in
  if counted = {} then false
  else
    forall(key in {seq_bin_pass_key(counted, domain)})(
      if encoding = "auto" then seq_bin_auto_turns(n, x, turns, counted, domain)
      elseif encoding = "sum" \/ not seq_bin_bounded(domain) then seq_bin_turn_sum(n, x, turns)
      elseif seq_bin_turn_overflow(counted, domain, turns, encoding) != "" then
        seq_bin_turn_sum(n, x, turns)
      else seq_bin_turn_node_encoding(n, x, turns, counted, domain, encoding)
      endif)
  endif;

predicate seq_bin_build_turns_reif(
  var int: n, array[int] of var int: x, array[int] of int: turns, string: encoding, var bool: r
) = seq_bin_never_reified();

% What n can be, from the length of x alone.
function set of int: seq_bin_turn_range(int: m, array[int] of int: turns) =
  if seq_bin_counts_peaks(turns) /\ seq_bin_counts_valleys(turns) then 0..m - 2
  else 0..(m - 1) div 2
  endif;

% By how much an encoding passes its limit, in words; "" if it does not.
function string: seq_bin_turn_overflow(
  set of int: counted, array[int] of set of int: domain, array[int] of int: turns,
  string: encoding
) =
  let { int: size = seq_bin_turn_nodes(turns, array_union(domain)) } in
  if encoding = "auto" \/ encoding = "sum" then ""
  elseif size > 1000 \/ encoding = "cuts" then
    seq_bin_overflow(size, 1000, "pairs of a value and a state")
  else
    seq_bin_overflow(counted, seq_bin_turn_node_domains(turns, domain),
      seq_bin_turn_node_rule(turns, array_union(domain)), encoding)
  endif;

% The turns of constants.
function int: seq_bin_constant_turns(array[int] of int: x, bool: peaks, bool: valleys) =
  let { array[int] of bool: up = [x[i - 1] < x[i] | i in 2..length(x) where x[i - 1] != x[i]] } in
  sum(k in 2..length(up))(up[k - 1] != up[k] /\ if up[k] then valleys else peaks endif);

% Under "cuts" the windows come from the nodes, but only the plain counts are posted.
predicate seq_bin_turn_node_encoding(
  var int: n, array[int] of var int: x, array[int] of int: turns, set of int: counted,
  array[int] of set of int: domain, string: encoding
) =
  let {
    set of int: values = array_union(domain);
    array[int] of set of int: nodes = seq_bin_turn_node_domains(turns, domain);
    array[int] of int: rule = seq_bin_turn_node_rule(turns, values);
  } in
  if encoding = "cuts" then
    seq_bin_counters(n, 0, seq_bin_turn_counts(seq_bin_copies(x), turns), rule, nodes,
      seq_bin_chain_ends(nodes, rule))
  else
    seq_bin_on_nodes(
      n, 0, x, seq_bin_turn_node_values(turns, values), rule, counted, nodes, encoding)
  endif;
