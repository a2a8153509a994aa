// Keeps V8's optimised code for the build on disk, which halves the CPU time of a cold start.
//
// Browsers do this by themselves, but Node offers it only through V8's own test functions. So it is
// done on the releases of V8 that CI runs, those of Node 22 and 24. V8 rejects code that was made
// under other flags or for another processor.
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const v8 = require("node:v8");
const zlib = require("node:zlib");

const IS_TESTED = /^(12\.4|13\.6)\./.test(process.versions.v8);
const GROWTH = 1.02; // from which the code is worth writing again

const native = (name, ...args) => {
  const names = args.map((_, k) => `a${k}`);
  return new Function(...names, `return %${name}(${names})`)(...args);
};

// The file ends with a checksum of the rest.
function read(file) {
  try {
    const bytes = fs.readFileSync(file);
    const code = bytes.subarray(0, -4);
    return zlib.crc32(code) === bytes.readUInt32LE(code.length) ? new Uint8Array(code).buffer : null;
  } catch {
    return null;
  }
}

function write(file, code) {
  const [sum, own] = [Buffer.alloc(4), `${file}.${process.pid}`];
  sum.writeUInt32LE(zlib.crc32(code));
  try {
    fs.writeFileSync(own, Buffer.concat([code, sum]));
    fs.renameSync(own, file);
  } catch {
    fs.rm(own, () => {}); // the cache is full, or not ours to write
  }
}

// Returns the module, and keep(instance), which stores what has been optimised so far.
exports.compile = (dist, binary) => {
  if (!IS_TESTED) return { code: new WebAssembly.Module(binary), keep: () => {} };
  v8.setFlagsFromString("--allow-natives-syntax");
  const file = path.join(dist, `v8-${process.versions.v8}-${process.arch}.code`);
  const stored = read(file);
  const known = stored && native("DeserializeWasmModule", stored, binary);
  const code = known || new WebAssembly.Module(binary);
  let size = known ? stored.byteLength : 0;
  const keep = ({ exports }) => {
    // V8 aborts if it is asked for a module that has no optimised code.
    const isOptimised = (each) => typeof each === "function" && native("IsTurboFanFunction", each);
    if (!size && !Object.values(exports).some(isOptimised)) return;
    const bytes = Buffer.from(native("SerializeWasmModule", code));
    if (bytes.length < GROWTH * size) return;
    size = bytes.length;
    if (size > (fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0) || !known) write(file, bytes);
  };
  return { code, keep };
};
