% Checks what a model passes, and brings it to the form that the fzn_ files take.

% Whether a named relation holds when u < v, when u = v and when u > v.
function array[int] of bool: seq_bin_named(string: name) =
  if name = "=" \/ name = "==" then [false, true, false]
  elseif name = "!=" then [true, false, true]
  elseif name = "<" then [true, false, false]
  elseif name = "<=" then [true, true, false]
  elseif name = ">" then [false, false, true]
  elseif name = ">=" then [false, true, true]
  else assert(name = "true",
    "unknown relation \"" ++ name ++ "\": use one of =, !=, <, <=, >, >= and true",
    [true, true, true])
  endif;

% A named relation as an array over the given values.
function array[int, int] of bool: seq_bin_table(string: name, set of int: values) =
  let { array[int] of bool: holds = seq_bin_named(name) } in
  array2d(values, values, [holds[2 + bool2int(u > v) - bool2int(u < v)] | u, v in values]);

% The range of x's values, once it is clear that an array with these index sets covers it.
function set of int: seq_bin_covered(
  string: what, array[int] of set of int: indices, array[int] of set of int: domain
) =
  let {
    set of int: values = assert(seq_bin_bounded(domain),
      what ++ " does not cover the values of x, which are unbounded", seq_bin_span(domain));
  } in
  assert(forall(each in indices)(values subset each),
    what ++ " is indexed by \(indices), which does not cover the values of x, \(values)", values);

function set of int: seq_bin_covered_by(
  string: what, array[int] of int: lengths, array[int] of set of int: domain
) = seq_bin_covered(what, [index_set(lengths)], domain);

% The same for both arrays of lengths, of the constraint `what`.
function set of int: seq_bin_limited(
  string: what, array[int] of int: shortest, array[int] of int: longest,
  array[int] of set of int: domain
) =
  seq_bin_covered_by(what ++ ": the array shortest", shortest, domain) intersect
  seq_bin_covered_by(what ++ ": the array longest", longest, domain);

function set of int: seq_bin_covered(
  string: which, array[int, int] of bool: relation, array[int] of set of int: domain
) =
  seq_bin_covered("seq_bin: the relation array " ++ which,
    [index_set_1of2(relation), index_set_2of2(relation)], domain);

% What is known of an optional entry. MiniZinc 2.6.4 aborts on `fix` of the entry itself. A no
% proves nothing: from 2.9 on, the very next question about the same entry can get a yes.
test seq_bin_is_absent(var opt int: y) =
  if is_fixed(occurs(y)) then not fix(occurs(y)) else false endif;

test seq_bin_is_present(var opt int: y) =
  if is_fixed(occurs(y)) then fix(occurs(y)) else false endif;

% MiniZinc 2.10 miscompiles a reified call that has a literal <> among its arguments.
%
% If 2.6 or 2.7 is first asked for an entry's value once it knows that the entry occurs, it makes a
% second variable, which is not the one that it prints. So the values are asked for at the call.
function array[int] of var opt int: seq_bin_entries(array[int] of var opt int: x) =
  let { array[int] of var int: asked = seq_bin_contents(x) } in
  [y | y in x where not seq_bin_is_absent(y)];

% MiniZinc calls this to check an argument of enum values. In 2.6 it has no form for optional
% constants, and aborts on a call whose entries have all turned out absent.
test var_dom(array[int] of opt int: x, set of int: values) =
  forall(y in x where occurs(y))(deopt(y) in values);

% The values of optional entries. That of an absent one means nothing.
function array[int] of var int: seq_bin_contents(array[int] of var opt int: x) =
  [if seq_bin_is_absent(y) then 0 else deopt(y) endif | y in x];

function array[int] of int: seq_bin_constants(array[int] of opt int: x) =
  [deopt(y) | y in x where occurs(y)];

% The part of a relation array that x's values reach.
function array[int, int] of bool: seq_bin_table(
  array[int, int] of bool: relation, set of int: values
) = array2d(values, values, [relation[u, v] | u, v in values]);

% The same for lengths. In a predicate on $$E, MiniZinc 2.6.4 would keep their index an enum.
function array[int] of int: seq_bin_table(array[int] of int: lengths, set of int: values) =
  [lengths[v] | v in values];

/** @group globals.counting
  The encoding that replaces "auto" throughout the model, if the model or its data sets one.
*/
opt string: seq_bin_encoding;

% The encoding that a call with this argument is to use.
function string: seq_bin_resolved(string: encoding) =
  let {
    string: chosen =
      if encoding = "auto" /\ occurs(seq_bin_encoding) then deopt(seq_bin_encoding)
      else encoding
      endif;
  } in
  assert(exists(known in ["auto", "sum", "cuts", "flow", "dp", "regular"])(chosen = known),
    "unknown encoding \"" ++ chosen ++ "\": use one of auto, sum, cuts, flow, dp and regular",
    chosen);

function int: seq_bin_checked_tolerance(int: tolerance) =
  assert(tolerance >= 0, "smooth: the tolerance must not be negative, but is \(tolerance)",
    tolerance);

% For a call that has a `_reif` form, outside root context. With -O2 and above, MiniZinc loses the
% `a` of `a <-> call` if its first pass has found the call false, unless an integer is between.
predicate seq_bin_reified(var bool: call) = bool2int(call) = 1;
