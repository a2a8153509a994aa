include "fzn_inflexion.mzn";
include "fzn_inflexion_reif.mzn";
include "seq_bin/seq_bin_turns.mzn";

/** @group globals.counting
  \a n is the number of peaks and valleys in \a x: its changes of direction, ties aside.
*/
predicate inflexion(var int: n, array[$$I] of var $$E: x) = inflexion(n, x, "auto");

/** @group globals.counting
  As above, with \a encoding one of "auto", "sum", "cuts", "flow", "dp" and "regular".
*/
predicate inflexion(var int: n, array[$$I] of var $$E: x, string: encoding) =
  let { string: chosen = seq_bin_resolved(encoding) } in
  if length(x) <= 2 then n = 0
  elseif chosen != "auto" then
    seq_bin_call_turns(n, array1d(x), seq_bin_turn_rule(true, true), chosen)
  elseif mzn_in_root_context(n) then fzn_inflexion(n, array1d(x))
  else seq_bin_reified(fzn_inflexion(n, array1d(x)))
  endif;

/** @group globals.counting
  The number of peaks and valleys in \a x: its changes of direction, ties aside.
*/
function var int: inflexion(array[$$I] of var $$E: x) = inflexion(x, "auto");

function var int: inflexion(array[$$I] of var $$E: x, string: encoding) :: promise_total =
  let { var 0..max(0, length(x) - 2): n; constraint inflexion(n, x, encoding) } in n;

function int: inflexion(array[$$I] of $$E: x) = seq_bin_constant_turns(array1d(x), true, true);

function int: inflexion(array[$$I] of $$E: x, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in inflexion(x);
