% Internal. Checks what a model passes, and brings it to the form that the fzn_ files take.

include "seq_bin_values.mzn";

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

% The range of x's values, once it is clear that a relation array covers it.
function set of int: seq_bin_covered(
  string: which, array[int, int] of bool: relation, array[int] of set of int: domain
) =
  let {
    set of int: values = assert(seq_bin_bounded(domain),
      "seq_bin: a relation array does not cover the values of x, which are unbounded",
      seq_bin_span(domain));
  } in
  assert(values subset index_set_1of2(relation) /\ values subset index_set_2of2(relation),
    "seq_bin: the relation array " ++ which ++ " is indexed by [\(index_set_1of2(relation)), "
      ++ "\(index_set_2of2(relation))], which does not cover the values of x, \(values)",
    values);

% The part of a relation array that x's values reach.
function array[int, int] of bool: seq_bin_table(
  array[int, int] of bool: relation, set of int: values
) = array2d(values, values, [relation[u, v] | u, v in values]);

% True for "auto", false for the other encodings.
test seq_bin_is_auto(string: encoding) =
  assert(exists(known in ["auto", "sum", "dp", "regular"])(encoding = known),
    "unknown encoding \"" ++ encoding ++ "\": use one of auto, sum, dp and regular",
    encoding = "auto");

function int: seq_bin_tolerance(int: tolerance) =
  assert(tolerance >= 0, "smooth: the tolerance must not be negative, but is \(tolerance)",
    tolerance);
