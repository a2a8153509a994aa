// The WebAssembly MiniZinc as a command.
//
//   node main.cjs DIST ARG...           runs once, like the native `minizinc ARG...`
//   node main.cjs DIST --serve          is a worker of the pool; ../__init__.py has its frames
//   node main.cjs DIST --unpack FOLDER  writes the package's library there
//
// MiniZinc runs in a second thread, so that this one is free to see its input end while a solver
// is busy.
"use strict";
const fs = require("node:fs");
const { Worker, isMainThread, parentPort, workerData } = require("node:worker_threads");

// How long a single run may overstay its time limit, which the compiler does not look at.
const GRACE_MS = 2000;

function write(fd, bytes) {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += fs.writeSync(fd, bytes, done);
    } catch (error) {
      if (error.code !== "EAGAIN") process.exit(1);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function send(kind, body = Buffer.alloc(0)) {
  write(1, Buffer.concat([Buffer.from(`${kind} ${body.length}\n`), body]));
}

function compute({ dist, isServing, mailbox }) {
  const post = (kind, body) => parentPort.postMessage({ kind, body });
  const run = require("./runtime.cjs").load(dist, mailbox, isServing ? send : post);
  parentPort.on("message", async (request) => post("exit", await run(request)));
}

// Starts that thread. `deliver` hands it the next part of an external solver's output.
function start(dist, isServing, listener) {
  // With the default, an eighth of this, a third of a short run goes into optimising code that it
  // hardly uses again.
  require("node:v8").setFlagsFromString("--wasm-tiering-budget=100000000");
  const { port1: inbox, port2: outbox } = new MessageChannel();
  const delivered = new Int32Array(new SharedArrayBuffer(4));
  const thread = new Worker(__filename, {
    workerData: { dist, isServing, mailbox: { inbox, delivered } },
    transferList: [inbox],
    resourceLimits: { stackSizeMb: 64 },
  });
  thread.on("message", listener).on("error", (error) => {
    write(2, Buffer.from(`The embedded MiniZinc crashed: ${error.message}\n`));
    process.exit(1);
  });
  const deliver = (bytes) => {
    outbox.postMessage(bytes?.length ? bytes : null);
    Atomics.store(delivered, 0, 1);
    Atomics.notify(delivered, 0);
  };
  return { thread, deliver };
}

async function serve(dist) {
  const exit = (code) => send("exit", Buffer.from(`${code}`));
  const { thread, deliver } = start(dist, true, ({ body }) => exit(body));
  const leave = () => process.kill(process.pid, "SIGKILL"); // with no wait for a thread
  let [unread, request] = [Buffer.alloc(0), {}];
  try {
    for await (const part of fs.createReadStream(null, { fd: 0, highWaterMark: 2 ** 20 })) {
      unread = Buffer.concat([unread, part]);
      for (let at; (at = unread.indexOf(10) + 1); ) {
        const [kind, size] = unread.toString("latin1", 0, at).split(" ");
        if (unread.length < at + Number(size)) break;
        const body = Uint8Array.from(unread.subarray(at, at + Number(size)));
        unread = unread.subarray(at + body.length);
        if (kind === "run") thread.postMessage((request = JSON.parse(Buffer.from(body))));
        else if (kind === "input") deliver(body);
        else if (kind === "ping") exit(0);
        else leave();
      }
    }
    if (request.scratch) fs.rmSync(request.scratch, { recursive: true, force: true });
  } finally {
    leave();
  }
}

function once(dist, words) {
  let [solver, output, hasPrinted] = [null, null, false];
  const endAfter = (...flags) => {
    const at = words.findLastIndex((word) => flags.includes(word));
    const limit = at < 0 ? 0 : parseInt(words[at + 1]);
    const json = '{"type": "status", "status": "UNKNOWN"}\n';
    const status = Buffer.from(words.includes("--json-stream") ? json : "=====UNKNOWN=====\n");
    const end = () => (hasPrinted || write(1, status), process.exit(0));
    if (limit > 0) setTimeout(end, Math.min(limit + GRACE_MS, 2 ** 31 - 1));
  };
  const { thread, deliver } = start(dist, false, async ({ kind, body }) => {
    if (kind === "out") hasPrinted ||= /-{10}|"type": "solution"/.test(Buffer.from(body));
    if (kind === "out" || kind === "err") write(kind === "out" ? 1 : 2, body);
    else if (kind === "compiled") endAfter("-t", "--solver-time-limit", "--fzn-time-limit");
    else if (kind === "more") deliver((await output.next().catch(() => ({}))).value);
    else if (kind === "flatzinc") {
      const [file, ...args] = require("./external.cjs").commandOf(words);
      solver = require("node:child_process").spawn(file, [...args, "-"]);
      solver.on("error", (error) => console.error(`cannot run ${file}: ${error.message}`));
      solver.stdin.on("error", () => {}).end(body);
      solver.stderr.pipe(process.stderr);
      output = solver.stdout[Symbol.asyncIterator]();
    } else process.exit(body);
  });
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.exit(1), 200);
  process.on("exit", () => solver?.kill());
  endAfter("--time-limit");
  thread.postMessage({ words, folder: process.cwd() });
}

const [dist, ...args] = process.argv.slice(2);
if (!isMainThread) compute(workerData);
else if (args[0] === "--unpack") require("./runtime.cjs").unpack(dist, args[1]);
else if (args[0] === "--serve") serve(dist);
else once(dist, args);
