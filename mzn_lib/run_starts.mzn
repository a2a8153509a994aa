include "seq_bin/seq_bin_runs.mzn";

/** @group globals.counting
  For each entry of \a x, 1 if a run of \a v starts there, and otherwise 0. The first entry is a
  start if it is \a v. The result has the index set of \a x. On a MIP solver, these are the
  variables that the other constraints on the runs of \a x use.
*/
function array[$$I] of var int: run_starts(array[$$I] of var $$E: x, $$E: v) =
  % For an open slice, MiniZinc evaluates the call. It compiles a `let` there only in a generator.
  arrayXd(x, [start | start in seq_bin_starts_of(array1d(x), v)]);

function array[$$I] of int: run_starts(array[$$I] of $$E: x, $$E: v) =
  let { array[int] of int: y = array1d(x) } in
  arrayXd(x, [bool2int(y[i] = v /\ (i = 1 \/ y[max(1, i - 1)] != v)) | i in index_set(y)]);

% Which starts the other calls share depends on the domains that the whole model leaves, so this
% waits as they do. It is linear in x and in seq_bin_is, and needs no copies.
function array[int] of var int: seq_bin_starts_of(array[int] of var int: x, int: v)
  :: promise_total =
  let {
    array[1..length(x)] of var 0..1: start;
    constraint
      if length(x) > 0 then
        let { var bool: late; constraint late <-> seq_bin_tie_starts(start, x, v) } in late
      endif;
  } in start;

predicate seq_bin_tie_starts(array[int] of var int: start, array[int] of var int: x, int: v) =
  let {
    % With no bounds, all that matters is that an entry may be v, and may be several others.
    array[int] of set of int: domain =
      [if seq_bin_bounded([dom(y)]) then dom(y) else v - 1..v + 1 endif | y in x];
  } in
  forall(key in {seq_bin_pass_key({}, domain)})(
    let {
      array[int] of var int: shared = seq_bin_run_starts(x, domain, seq_bin_on(x, domain, v), v);
    } in forall(i in index_set(x))(int_lin_eq([1, -1], [start[i], shared[i]], 0)));

predicate seq_bin_tie_starts_reif(
  array[int] of var int: start, array[int] of var int: x, int: v, var bool: r
) = seq_bin_never_reified();
