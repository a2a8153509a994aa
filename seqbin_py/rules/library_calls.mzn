% Marks the arguments of a call of the library; see library_calls.py.

function int: seq_bin_finite(int: n) = max(-1000000000, min(n, 1000000000));

predicate seq_bin_note(string: at, string: text) = seq_bin_mark(at ++ "text\t" ++ text, []);
predicate seq_bin_note(string: at, int: n) = seq_bin_mark(at ++ "number", [seq_bin_finite(n)]);
predicate seq_bin_note(string: at, var int: n) = seq_bin_mark(at ++ "number", [n]);
predicate seq_bin_note(string: at, set of int: s) = seq_bin_mark(at ++ "set", [v | v in s]);
predicate seq_bin_note(string: at, array[int] of int: a) =
  seq_bin_mark(at ++ "list", [[i, seq_bin_finite(a[i])][k] | i in index_set(a), k in 1..2]);
predicate seq_bin_note(string: at, array[int, int] of int: a) =
  seq_bin_mark(at ++ "table", [[i, j, a[i, j]][k] |
    i in index_set_1of2(a), j in index_set_2of2(a), k in 1..3]);
predicate seq_bin_note(string: at, array[int, int] of bool: a) =
  seq_bin_note(at, arrayXd(a, [bool2int(b) | b in a]));

predicate seq_bin_note_x(string: at, array[$$I] of var bool: x) =
  seq_bin_note_entries(at, x, [true | v in x], "0\tfalse\t1\ttrue");
predicate seq_bin_note_x(string: at, array[$$I] of var $$E: x) =
  seq_bin_note_entries(at, x, [true | v in x], seq_bin_names(x));
predicate seq_bin_note_x(string: at, array[$$I] of var opt $$E: x) =
  let { any: y = arrayXd(x, [deopt(v) | v in x]) } in
  seq_bin_note_entries(at, y, [occurs(v) | v in x], "");

function string: seq_bin_names(array[$$I] of var $$E: x) =
  if length(x) > 0 /\ forall(v in x)(has_bounds(v)) then
    let { any: values = dom_array(x) } in
    if card(values) > 10000 then "" else join("\t", ["\(0 + v)\t\(v)" | v in values]) endif
  else "" endif;

predicate seq_bin_note_entries(
  string: at, array[$$I] of var int: x, array[int] of var bool: occur, string: names
) =
  seq_bin_mark(at ++ "x", array1d(x)) /\
  seq_bin_mark(at ++ "occur", [bool2int(b) | b in occur]) /\
  trace_to_section("seq_bin_rule", at ++ "rows\t" ++ join("\t", [show(i) | i in index_set(x)]), true) /\
  trace_to_section("seq_bin_rule", at ++ "names\t" ++ names, true);
