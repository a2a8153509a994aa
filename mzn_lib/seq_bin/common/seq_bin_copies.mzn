% Private copies of a call's variables, for the code that MiniZinc compiles late.
%
% MiniZinc first flattens the model's items, and then rewrites the Booleans that they left. Only in
% that second phase does it compile the body of a reified call. The library relies on this to see
% the domains that the whole model leaves: `late <-> call` makes a call wait for it.
%
% By then, the model's `t -> x = 1` may have become a Boolean that only implies x = 1. The compiler
% should now forget that Boolean, but its table of common subexpressions can keep it. From 2.8 on,
% a commutative call (=, !=, forall, exists) is stored under its sorted arguments and removed under
% those that were written: see cseMapInsert and cseMapRemove in lib/flatten.cpp. Late code that asks
% for x = 1 then gets a Boolean that may be false when x is 1, on any kind of solver.
%
% The table's keys are calls with their arguments, so it has nothing on a new variable. Late code
% therefore makes no Boolean from a variable that it was given. Either it works on copies, or it
% is linear in those variables and in seq_bin_is. A copy is merged with its original only after
% flattening, when the table is no longer read.

function var int: seq_bin_copy(var int: y) :: promise_total :: no_cse =
  if is_fixed(y) then fix(y)
  else
    let {
      var dom(y): copy;
      % The pass that shares a variable's indicators on a MIP solver follows only linear equations.
      constraint
        if seq_bin_solver = "mip" then int_lin_eq([1, -1], [copy, y], 0) else int_eq(copy, y) endif;
    } in copy
  endif;

function array[int] of var int: seq_bin_copies(array[int] of var int: x)
  :: promise_total :: no_cse = [seq_bin_copy(x[i]) | i in index_set(x)];

% By way of integers, since 2.6.4's optimiser can abort when it merges two Booleans.
function array[int] of var bool: seq_bin_boolean_copies(array[int] of var bool: b)
  :: promise_total :: no_cse = [seq_bin_copy(bool2int(b[i])) = 1 | i in index_set(b)];

% Whether the compiler may lose the definition of a variable that occurs only in inequalities.
% 2.7.6 and 2.8.7 do, when they compress chains; 2.6.4 and 2.9.7 do not.
bool: seq_bin_drops_definitions = mzn_compiler_version() in 26005..29006;

% 1 if y is v. Calls share it, and it is never the model's own Boolean for that comparison.
function var int: seq_bin_is(var int: y, int: v) :: promise_total =
  if seq_bin_drops_definitions then let { var 0..1: is; constraint int_eq_reif(y, v, is = 1) } in is
  else let { var bool: is; constraint int_eq_reif(y, v, is) } in bool2int(is)
  endif;

% The `_reif` form of a call that waits. It must exist, but the call's Boolean is always true.
test seq_bin_never_reified() =
  abort("a call that must hold was reified; this is a fault of seqbin");
