// Loads the npm package's WebAssembly build, and lets it see the host's files.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const external = require("./external.cjs");
const { SHARE, mirrorHost, rememberPaths } = require("./files.cjs");
const { inspect, Refusal, Retry } = require("./flatzinc.cjs");
const { compile } = require("./guarded_calls.cjs");

// The package's browser worker keeps its Emscripten factory in the private variable `i`, just
// before this text. The package is pinned by its hash, so the text cannot change under us.
const HOOK = 'let s=null;addEventListener("message"';
const GECODE = "org.minizinc.gecode_presolver";
const PREFERENCES = JSON.stringify({
  solverDefaults: [[GECODE, "--backend-flags", "--allow-unbounded-vars"]],
  tagDefaults: [["", GECODE]],
});
const FLATZINC = "/home/web_user/model.fzn";
const ADVICE =
  "This is a fault of the embedded solver, and need not be one of the model. " +
  "Try another --solver, or install a native MiniZinc that has this one.";

function factory(dist) {
  const file = path.join(dist, "minizinc-worker.js");
  const source = fs.readFileSync(file, "utf8").replace(HOOK, `expose(i);${HOOK}`);
  let create;
  const names = ["expose", "addEventListener", "require", "__dirname", "__filename"];
  new Function(...names, source)((found) => (create = found), () => {}, require, dist, file);
  return create;
}

// Writes the package's library, which it keeps compressed, into a folder.
exports.unpack = async (dist, target) => {
  const locateFile = (name) => path.join(dist, name);
  const { FS } = await factory(dist)({ noInitialRun: true, locateFile });
  (function copy(from, to) {
    if (!FS.isDir(FS.stat(from).mode)) return fs.writeFileSync(to, FS.readFile(from));
    fs.mkdirSync(to);
    for (const name of FS.readdir(from).slice(2)) copy(`${from}/${name}`, path.join(to, name));
  })(SHARE, target);
};

function valueOf(args, ...flags) {
  const at = args.findLastIndex((arg) => flags.includes(arg));
  return at < 0 ? undefined : args[at + 1];
}

function solverOf(args) {
  const name = valueOf(args, "--solver") ?? "";
  return /chuffed|lcg/i.test(name) ? "Chuffed" : /mip|highs|cbc|coin/i.test(name) ? "" : "Gecode";
}

// MiniZinc writes the FlatZinc, if asked to, just before it starts the solver. Returns the flags
// that ask it to.
function onFlatZinc(FS, args, listener) {
  if (args.some((arg) => ["-c", "--compile", "--version", "--ozn-file"].includes(arg))) return [];
  const own = valueOf(args, "--fzn", "--output-fzn-to-file");
  const { close } = FS;
  FS.close = (stream) => {
    const { isWrite, node } = stream;
    close(stream);
    if (isWrite && node.name === path.basename(own ?? FLATZINC)) {
      listener(Buffer.from(FS.readFile(FS.getPath(node))).toString("latin1"));
    }
  };
  return own ? [] : ["--fzn", FLATZINC];
}

// Returns run(args, putOut, putErr, onCompiled), which resolves to the exit status. The code is
// compiled once. Each run gets new memory, so that nothing a solver leaves behind reaches the next.
exports.load = (dist, mailbox) => {
  const create = factory(dist);
  const instantiate = compile(fs.readFileSync(path.join(dist, "minizinc.wasm")));
  return async function run(args, putOut, putErr, onCompiled = () => {}) {
    const say = (put, line) => Buffer.from(`${line}\n`).forEach((byte) => put(byte));
    let said = "";
    const listening = (byte) => {
      said = (said + String.fromCharCode(byte)).slice(-40);
      putErr(byte);
    };
    const minizinc = await create({
      noInitialRun: true,
      getPreloadedPackage: () => new ArrayBuffer(0),
      instantiateWasm: (imports, done) => done(instantiate(imports)),
      preRun: [
        ({ LZ4 }) => (LZ4.loadPackage = async () => {}), // its library is a folder of ours
        ({ FS }) => FS.init(() => null, putOut, listening),
      ],
      printErr: () => {}, // only "Aborted()", which comes as an exception too
    });
    const { FS } = minizinc;
    const command = external.commandOf(valueOf(args, "--solver"));
    const solver = command ? "" : solverOf(args);
    FS.mkdirTree("/home/web_user/.minizinc");
    FS.writeFile("/home/web_user/.minizinc/Preferences.json", PREFERENCES);
    mirrorHost(FS, path.join(dist, "share"));
    rememberPaths(FS);
    const onCompiledModel = (flatzinc) => {
      const message = solver && inspect(flatzinc, solver);
      if (message && args.includes("--json-stream")) {
        say(putOut, JSON.stringify({ type: "warning", message }));
      } else if (message) say(putErr, `Warning: ${message}`);
      onCompiled();
    };
    const flags = command
      ? external.serve(FS, command, mailbox)
      : onFlatZinc(FS, args, onCompiledModel);
    try {
      FS.chdir(process.cwd());
      const code = minizinc.callMain([...args, ...flags]);
      if (/UNKNOWN EXCEPTION|bad_alloc/.test(said)) say(putErr, ADVICE);
      return code;
    } catch (error) {
      if (error instanceof Retry && !args.includes(error.flags[0])) {
        return run([...args, ...error.flags], putOut, putErr, onCompiled);
      }
      if (error instanceof Refusal) say(putErr, `Error: ${error.message}`);
      else if (error.syscall) say(putErr, `Error: ${error.message}`); // the host's, as a full disk
      else say(putErr, `The embedded MiniZinc crashed: ${error.message ?? error}\n${ADVICE}`);
      return 1;
    }
  };
};
