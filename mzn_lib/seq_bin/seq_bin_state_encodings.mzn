% Posts a machine under an encoding, as seq_bin_encodings.mzn does a rule. x is indexed from 1, and
% has at least two elements.

include "seq_bin_arguments.mzn";
include "seq_bin_auto.mzn";
include "seq_bin_encodings.mzn";
include "seq_bin_machine.mzn";
include "seq_bin_node_encodings.mzn";
include "seq_bin_state_sums.mzn";
include "seq_bin_values.mzn";

% In any context.
predicate seq_bin_call_states(
  var int: n, array[int] of var int: x, array[int] of int: machine, string: encoding
) =
  if mzn_in_root_context(n) then seq_bin_encode_states(n, x, machine, encoding)
  else seq_bin_reified(seq_bin_encode_states(n, x, machine, encoding))
  endif;

predicate seq_bin_encode_states(
  var int: n, array[int] of var int: x, array[int] of int: machine, string: encoding
) =
  let {
    constraint n in seq_bin_state_range(length(x), machine);
    array[int] of set of int: domain = [dom(y) | y in x];
    set of int: counted = dom(n) intersect seq_bin_state_range(length(x), machine);
  } in
  if counted = {} then false
  else
    let {
      constraint seq_bin_require_room(encoding,
        if seq_bin_bounded(domain) then seq_bin_state_excess(counted, domain, machine, encoding)
        else ""
        endif);
      var bool: late;
      constraint late <-> seq_bin_build_states(n, x, machine, encoding);
    } in late
  endif;

% Every sequence has a number of turns.
predicate seq_bin_encode_states_reif(
  var int: n, array[int] of var int: x, array[int] of int: machine, string: encoding, var bool: r
) =
  let { var 0..length(x): count } in
  seq_bin_encode_states(count, x, machine, encoding) /\ array_bool_and([seq_bin_copy(n) = count], r);

predicate seq_bin_build_states(
  var int: n, array[int] of var int: x, array[int] of int: machine, string: encoding
) =
  let {
    array[int] of set of int: domain = [dom(y) | y in x];
    set of int: counted = dom(n) intersect seq_bin_state_range(length(x), machine);
  } in
  if counted = {} then false
  else
    forall(key in {seq_bin_pass_key(counted, domain)})(
      if encoding = "auto" then seq_bin_auto_states(n, x, machine, counted, domain)
      elseif encoding = "sum" \/ not seq_bin_bounded(domain) then seq_bin_state_sum(n, x, machine)
      elseif seq_bin_state_excess(counted, domain, machine, encoding) != "" then
        seq_bin_state_sum(n, x, machine)
      else seq_bin_state_node_encoding(n, x, machine, counted, domain, encoding)
      endif)
  endif;

predicate seq_bin_build_states_reif(
  var int: n, array[int] of var int: x, array[int] of int: machine, string: encoding, var bool: r
) = seq_bin_never_reified();

% What n can be, from the length of x alone.
function set of int: seq_bin_state_range(int: m, array[int] of int: machine) =
  if seq_bin_counts_peaks(machine) /\ seq_bin_counts_valleys(machine) then 0..m - 2
  else 0..(m - 1) div 2
  endif;

% By how much an encoding passes its limit, in words; "" if it does not.
function string: seq_bin_state_excess(
  set of int: counted, array[int] of set of int: domain, array[int] of int: machine,
  string: encoding
) =
  let { int: size = seq_bin_nodes(machine, array_union(domain)) } in
  if encoding = "auto" \/ encoding = "sum" then ""
  elseif size > 1000 \/ encoding = "cuts" then
    seq_bin_excess(size, 1000, "pairs of a value and a state")
  else
    seq_bin_excess(counted, seq_bin_node_domains(machine, domain),
      seq_bin_node_rule(machine, array_union(domain)), encoding)
  endif;

% The turns of constants.
function int: seq_bin_constant_turns(array[int] of int: x, bool: peaks, bool: valleys) =
  let { array[int] of bool: up = [x[i - 1] < x[i] | i in 2..length(x) where x[i - 1] != x[i]] } in
  sum(k in 2..length(up))(up[k - 1] != up[k] /\ if up[k] then valleys else peaks endif);
