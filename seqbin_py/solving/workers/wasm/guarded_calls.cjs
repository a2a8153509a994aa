// Keeps the build's calls inside WebAssembly.
//
// It was compiled without WebAssembly exceptions, so every C++ call that may have to unwind goes
// out to a JavaScript function that makes it inside a `try`. Those crossings took half of a run.
// This assembles the same guards in WebAssembly. They need the build's table, which exists only
// once the build has its imports, so it imports stubs that jump to wherever the guards are put.
"use strict";

const [I32, I64, F32, F64, FUNCREF, EXTERNREF, VOID] = [0x7f, 0x7e, 0x7d, 0x7c, 0x70, 0x6f, 0x40];
const [TRY, CATCH, END, CALL, CALL_INDIRECT, GET, SET] = [0x06, 0x07, 0x0b, 0x10, 0x11, 0x20, 0x21];
const ZERO = {
  [I32]: [0x41, 0],
  [I64]: [0x42, 0],
  [F32]: [0x43, ...Array(4).fill(0)],
  [F64]: [0x44, ...Array(8).fill(0)],
};
const SECTION = { type: 1, import: 2, function: 3, table: 4, export: 7, element: 9, code: 10 };
const KIND = { function: 0, table: 1, tag: 4 };

const number = (n) => (n < 128 ? [n] : [(n & 127) | 128, ...number(n >>> 7)]);
const vector = (items) => [...number(items.length), ...items.flat()];
const text = (name) => vector([...Buffer.from(name)]);
const type = (params, results) => [0x60, ...vector(params), ...vector(results)];
const passOn = (params, from) => params.flatMap((_, k) => (k < from ? [] : [GET, k]));

function assemble(sections) {
  const bytes = Object.entries(sections).flatMap(([name, items]) => [
    SECTION[name],
    ...vector(vector(items)),
  ]);
  return new WebAssembly.Module(Uint8Array.from([0, 97, 115, 109, 1, 0, 0, 0, ...bytes]));
}

// The name and signature of each import. The binary begins with its types and then its imports,
// which are all functions.
function importsOf(binary) {
  let at = 8;
  const next = () => (binary[at] < 128 ? binary[at++] : (binary[at++] & 127) + 128 * next());
  const list = (item) => Array.from({ length: next() }, item);
  const name = () => String.fromCharCode(...list(next));
  const section = (item) => (next(), next(), list(item));
  const types = section(() => (next(), { params: list(next), results: list(next) }));
  return section(() => (name(), { name: name(), ...(next(), types[next()]) }));
}

function stubsFor(guards) {
  return assemble({
    type: guards.map(({ params, results }) => type(params, results)),
    function: guards.map((_, k) => number(k)),
    table: [[FUNCREF, 0, ...number(guards.length)]],
    export: [
      [...text("slots"), KIND.table, 0],
      ...guards.map(({ name }, k) => [...text(name), KIND.function, ...number(k)]),
    ],
    code: guards.map(({ params }, k) => {
      const slot = [0x41, (k & 127) | 128, k >>> 7]; // a signed constant, padded to two bytes
      return vector([0, ...passOn(params, 0), ...slot, CALL_INDIRECT, ...number(k), 0, END]);
    }),
  });
}

// A guard's first argument is the callee's index in the table, and the others are the callee's.
function guardsFor(guards) {
  const own = [type([], [I32]), type([EXTERNREF, I32], []), type([EXTERNREF], [])];
  const from = (name, ...description) => [...text("host"), ...text(name), ...description];
  return assemble({
    type: [
      ...own,
      ...guards.flatMap(({ params, results }) => [
        type(params, results),
        type(params.slice(1), results),
      ]),
    ],
    import: [
      from("saveStack", KIND.function, 0),
      from("recover", KIND.function, 1),
      from("thrown", KIND.tag, 0, 2),
      from("table", KIND.table, FUNCREF, 0, 0),
      from("slots", KIND.table, FUNCREF, 0, 0),
    ],
    function: guards.map((_, k) => number(own.length + 2 * k)),
    // Into the second table, from its start. Functions 0 and 1 are the imports.
    element: [[2, 1, ...ZERO[I32], END, 0, ...vector(guards.map((_, k) => number(2 + k)))]],
    code: guards.map(({ params, results: [result] }, k) => {
      const stack = params.length;
      return vector([
        ...vector([[1, I32]]),
        ...[CALL, 0, SET, stack],
        ...[TRY, result ?? VOID],
        ...[...passOn(params, 1), GET, 0, CALL_INDIRECT, ...number(own.length + 2 * k + 1), 0],
        ...[CATCH, 0, GET, stack, CALL, 1, ...(ZERO[result] ?? [])],
        ...[END, END],
      ]);
    }),
  });
}

// Returns instantiate(imports). The short names are those of the pinned package.
exports.guarded = (code, binary) => {
  let modules;
  return (imports) => {
    const isGuard = ({ name }) => String(imports.a[name]).includes("instanceof y");
    try {
      const guards = modules ? [] : importsOf(binary).filter(isGuard);
      modules ??= WebAssembly.JSTag ? [stubsFor(guards), guardsFor(guards)] : [];
    } catch (error) {
      if (!(error instanceof WebAssembly.CompileError)) throw error;
      modules = [];
    }
    // A Node that cannot catch JavaScript's exceptions this way keeps the slower guards.
    if (!modules.length) return new WebAssembly.Instance(code, imports);

    const { slots, ...stubs } = new WebAssembly.Instance(modules[0]).exports;
    const instance = new WebAssembly.Instance(code, { a: { ...imports.a, ...stubs } });
    const { nb: table, xb: saveStack, vb: restoreStack, tb: setThrew } = instance.exports;
    const recover = (error, stack) => {
      restoreStack(stack);
      if (error?.excPtr === undefined) throw error; // not C++'s own, but an exit or a crash
      setThrew(1, 0);
    };
    const host = { saveStack, recover, thrown: WebAssembly.JSTag, table, slots };
    new WebAssembly.Instance(modules[1], { host });
    return instance;
  };
};
