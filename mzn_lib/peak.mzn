include "fzn_peak.mzn";
include "fzn_peak_reif.mzn";
include "seq_bin/seq_bin_turns.mzn";

/** @group globals.counting
  \a n is the number of rises in \a x that are followed, after any ties, by a fall.
*/
predicate peak(var int: n, array[$$I] of var $$E: x) = peak(n, x, "auto");

/** @group globals.counting
  As above, with \a encoding one of "auto", "sum", "cuts", "flow", "dp" and "regular".
*/
predicate peak(var int: n, array[$$I] of var $$E: x, string: encoding) =
  let { string: chosen = seq_bin_resolved(encoding) } in
  if length(x) <= 2 then n = 0
  elseif chosen != "auto" then
    seq_bin_call_turns(n, array1d(x), seq_bin_turn_rule(true, false), chosen)
  elseif mzn_in_root_context(n) then fzn_peak(n, array1d(x))
  else seq_bin_reified(fzn_peak(n, array1d(x)))
  endif;

/** @group globals.counting
  The number of rises in \a x that are followed, after any ties, by a fall.
*/
function var int: peak(array[$$I] of var $$E: x) = peak(x, "auto");

function var int: peak(array[$$I] of var $$E: x, string: encoding) :: promise_total =
  let { var 0..max(0, length(x) - 2): n; constraint peak(n, x, encoding) } in n;

function int: peak(array[$$I] of $$E: x) = seq_bin_constant_turns(array1d(x), true, false);

function int: peak(array[$$I] of $$E: x, string: encoding) =
  let { string: checked = seq_bin_resolved(encoding) } in peak(x);
