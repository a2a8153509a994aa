// Loads the npm package's WebAssembly build, and lets it see the host's files.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const { mirrorHost, rememberPaths, unpackQuickly } = require("./files.cjs");
const { compile } = require("./guarded_calls.cjs");

// The package's browser worker keeps its Emscripten factory in the private variable `i`, just
// before this text. The package is pinned by its hash, so the text cannot change under us.
const HOOK = 'let s=null;addEventListener("message"';
const GECODE = "org.minizinc.gecode_presolver";
const PREFERENCES = JSON.stringify({
  solverDefaults: [[GECODE, "--backend-flags", "--allow-unbounded-vars"]],
  tagDefaults: [["", GECODE]],
});
// This build passes set membership wrongly to both solvers. Chuffed gets 0 added to any set that
// has holes, so `b <-> x in {1, 3}` accepts x = 0, and Gecode fails on a plain set_in. Deciding
// membership run by run keeps both from them. `constraint x in S` still just sets x's domain.
const REPAIRED = ["chuffed_internal", "gecode_presolver"];
const REPAIR = `
predicate seq_bin_in_runs(var int: x, array[int] of int: ends) =
  exists(k in 1..length(ends) div 2)(ends[2 * k - 1] <= x /\\ x <= ends[2 * k]);
predicate set_in(var int: x, set of int: s) = seq_bin_in_runs(x, set_to_ranges(s));
predicate set_in_reif(var int: x, set of int: s, var bool: r) =
  r <-> seq_bin_in_runs(x, set_to_ranges(s));
`;

function factory(dist) {
  const file = path.join(dist, "minizinc-worker.js");
  const source = fs.readFileSync(file, "utf8").replace(HOOK, `expose(i);${HOOK}`);
  let create;
  const names = ["expose", "addEventListener", "require", "__dirname", "__filename"];
  new Function(...names, source)((found) => (create = found), () => {}, require, dist, file);
  return create;
}

// Returns run(args, putOut, putErr), which resolves to the exit status. The code is compiled
// once. Each run gets new memory, so that nothing a solver leaves behind reaches the next.
exports.load = (dist) => {
  const create = factory(dist);
  const instantiate = compile(fs.readFileSync(path.join(dist, "minizinc.wasm")));
  return async (args, putOut, putErr) => {
    const minizinc = await create({
      noInitialRun: true,
      locateFile: (name) => path.join(dist, name),
      instantiateWasm: (imports, done) => done(instantiate(imports)),
      preRun: [unpackQuickly, ({ FS }) => FS.init(() => null, putOut, putErr)],
    });
    const { FS } = minizinc;
    FS.mkdirTree("/home/web_user/.minizinc");
    FS.writeFile("/home/web_user/.minizinc/Preferences.json", PREFERENCES);
    for (const solver of REPAIRED) {
      const file = `/usr/share/minizinc/${solver}/redefinitions.mzn`;
      const original = FS.readFile(file, { encoding: "utf8" });
      FS.unlink(file); // it is compressed, and cannot be written in place
      FS.writeFile(file, original + REPAIR);
    }
    mirrorHost(FS);
    rememberPaths(FS);
    try {
      FS.chdir(process.cwd());
      return minizinc.callMain([...args]);
    } catch (error) {
      Buffer.from(`The embedded MiniZinc crashed: ${error.message ?? error}\n`).forEach(putErr);
      return 1;
    }
  };
};
