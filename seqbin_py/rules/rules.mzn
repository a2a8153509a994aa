% What the copies of a model use; see book.py. A rule's key is a string of numbers.

predicate seq_bin_mark(string: name, array[int] of var int: terms);

% Equal calls share their result. It is no Boolean, as promise_total would post one.
function var int: seq_bin_guard(string: key) :: promise_total =
  let { var 0..1: guard; constraint seq_bin_mark(key, [guard]) } in guard;

function bool: seq_bin_is_among(string: key, array[int] of string: keys, int: low, int: high) =
  if low > high then false
  else let { int: middle = (low + high) div 2 } in
    if keys[middle] = key then true
    elseif keys[middle] < key then seq_bin_is_among(key, keys, middle + 1, high)
    else seq_bin_is_among(key, keys, low, middle - 1)
    endif
  endif;

% A loop variable that is no integer has to be known by its place in its array.
function string: seq_bin_code($$E: value) = " " ++ show(0 + value);
function string: seq_bin_code(any $T: value) = " ?";

function array[$$E] of any $T: seq_bin_list(array[$$E] of any $T: x) = x;
function array[int] of any $T: seq_bin_list(array[$X] of any $T: x) = array1d(x);

function string: seq_bin_label($$E: value) = "\t" ++ show(value);
function string: seq_bin_label(any $T: value) = "\t";
function string: seq_bin_label($T: value, $$E: place) = "\t" ++ show(value);
function string: seq_bin_label(any $T: value, $$E: place) = "\t" ++ show(place);
