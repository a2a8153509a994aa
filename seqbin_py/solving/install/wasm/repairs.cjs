// Mends the build's libraries where a solver would otherwise crash or answer wrongly.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

const SHARE = "/usr/share/minizinc";
// For Chuffed alone, in files that all solvers share: [file, text, replacement].
const FOR_CHUFFED = [
  ["std/stdlib/stdlib_internal.mzn", "int_div(x, y, z) :: defines_var(z)", "seq_bin_div(x, y, z)"],
  ...["indomain_random", "indomain_middle"].map((choice) => [
    "std/stdlib/stdlib_ann.mzn",
    `annotation ${choice};`,
    `ann: ${choice} = indomain_min;`,
  ]),
  [
    "chuffed_internal/fzn_cumulative.mzn",
    "predicate fzn_cumulative(",
    'include "seq_bin_cumulative.mzn";\npredicate seq_bin_native_cumulative(',
  ],
  // Its native regular crashes on a single variable.
  [
    "chuffed_internal/fzn_regular.mzn",
    /chuffed_regular\(x,.*\);/,
    "if length(x) = 1 then array1d(x)[1] in {v | v in 1..S where d[q0, v] in F}" +
      " else chuffed_regular(x, Q, S, array1d(d), q0, F) endif;",
  ],
];

// [the words of a %%% line, the text that follows it]
function sections(file) {
  const [, ...parts] = fs.readFileSync(path.join(__dirname, file), "utf8").split(/^%%% /m);
  return parts.map((part) => {
    const end = part.indexOf("\n");
    return [part.slice(0, end).split(" "), part.slice(end).trim()];
  });
}

const REPAIRS = [
  ...sections("../every_solver.mzn").map(([[name], text]) => [[`std/${name}`], text]),
  ...sections("repairs.mzn"),
];

exports.repair = (FS, isChuffed) => {
  const read = (name) => FS.readFile(`${SHARE}/${name}`, { encoding: "utf8" });
  const write = (name, text) => {
    const file = `${SHARE}/${name}`;
    // The package's files are compressed, and cannot be written in place.
    if (FS.analyzePath(file).exists) FS.unlink(file);
    if (text) FS.writeFile(file, text);
  };
  for (const [words, text] of REPAIRS) {
    const appends = words.at(-1) === "+";
    for (const name of appends ? words.slice(0, -1) : words) {
      write(name, appends ? `${read(name)}\n${text}\n` : text);
    }
  }
  for (const [name, from, to] of isChuffed ? FOR_CHUFFED : []) {
    write(name, read(name).replace(from, to));
  }
};
