// Loads the npm package's WebAssembly build, and lets it see the host's files.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const external = require("./external.cjs");
const { SHARE, inMessage, inside, mirrorHost, rememberPaths } = require("./files.cjs");
const { inspect, Refusal, Retry } = require("./flatzinc.cjs");
const { guarded } = require("./guarded_calls.cjs");
const { compile } = require("./machine_code.cjs");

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
  return /chuffed|lcg/i.test(name) ? "Chuffed" : /mip|highs|cbc|coin/i.test(name) ? "MIP" : "Gecode";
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

// Collects single bytes, and hands them to `emit` a line at a time.
function lineBuffer(emit) {
  const bytes = [];
  const flush = () => bytes.length && emit(Buffer.from(bytes.splice(0)));
  return { flush, put: (byte) => byte !== null && bytes.push(byte) && byte === 10 && flush() };
}

// Returns run(request), which resolves to the exit status; `tell` gets its frames. The code is
// compiled once. Each run gets new memory, so that nothing a solver leaves behind reaches the next.
exports.load = (dist, mailbox, tell) => {
  const create = factory(dist);
  const binary = fs.readFileSync(path.join(dist, "minizinc.wasm"));
  const { code: compiled, keep } = compile(dist, binary);
  const instantiate = guarded(compiled, binary);
  let [instance, runs] = [null, 0];
  const say = (kind, line) => tell(kind, Buffer.from(`${line}\n`));
  const withHostPaths = (line) => Buffer.from(inMessage(line.toString("latin1")), "latin1");
  const isMessage = (line) => /^{"type": "(error|warning)"/.test(line.toString("latin1", 0, 20));
  let isToBlame = false;
  const out = lineBuffer((line) => tell("out", isMessage(line) ? withHostPaths(line) : line));
  const err = lineBuffer((line) => {
    isToBlame ||= /UNKNOWN EXCEPTION|bad_alloc/.test(line);
    tell("err", withHostPaths(line));
  });
  const fresh = () =>
    create({
      noInitialRun: true,
      getPreloadedPackage: () => new ArrayBuffer(0),
      instantiateWasm: (imports, done) => done((instance = instantiate(imports))),
      preRun: [
        ({ LZ4 }) => (LZ4.loadPackage = async () => {}), // its library is a folder of ours
        ({ FS }) => FS.init(() => null, out.put, err.put),
      ],
      printErr: () => {}, // only "Aborted()", which comes as an exception too
    });
  let next = fresh();

  return async function run({ words, folder }) {
    const minizinc = await (next ?? fresh());
    const { FS } = minizinc;
    [next, isToBlame] = [null, false];
    FS.mkdirTree("/home/web_user/.minizinc");
    FS.writeFile("/home/web_user/.minizinc/Preferences.json", PREFERENCES);
    mirrorHost(FS, path.join(dist, "share"));
    rememberPaths(FS);
    const onCompiled = (flatzinc) => {
      const message = inspect(flatzinc, solverOf(words));
      if (message && words.includes("--json-stream")) {
        say("out", JSON.stringify({ type: "warning", message }));
      } else if (message) say("err", `Warning: ${message}`);
      tell("compiled");
    };
    const flags = external.commandOf(words)
      ? external.serve(FS, tell, mailbox)
      : onFlatZinc(FS, words, onCompiled);
    let [code, complaint] = [1, ""];
    try {
      FS.chdir(inside(folder));
      code = minizinc.callMain([...words.map(inside), ...flags]);
    } catch (error) {
      if (error instanceof Retry && !words.includes(error.flags[0])) {
        return run({ words: [...words, ...error.flags], folder });
      }
      // The second is the host's, as a full disk is.
      isToBlame = !(error instanceof Refusal || error.syscall);
      complaint = `${isToBlame ? "The embedded MiniZinc crashed" : "Error"}: ${error.message ?? error}`;
    }
    out.flush();
    err.flush();
    for (const line of [complaint, isToBlame && ADVICE].filter(Boolean)) say("err", line);
    if (!(++runs & (runs - 1))) keep(instance); // after 1, 2, 4 and so on
    setImmediate(() => (next ??= fresh())); // while the caller reads the answer
    return code;
  };
};
