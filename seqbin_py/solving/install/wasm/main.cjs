// The WebAssembly MiniZinc as a command.
//
//   node main.cjs DIST ARG...   runs once, like the native `minizinc ARG...`
//   node main.cjs DIST --serve  reads one JSON array of arguments per line of standard input,
//                               and ends each run's output with a line of type "exit"
//   node main.cjs DIST --unpack FOLDER  writes the package's library there
//
// MiniZinc runs in a second thread, so that this one is free to see a signal, a time limit or
// the death of the parent while a solver is busy.
"use strict";
const fs = require("node:fs");
const readline = require("node:readline");
const v8 = require("node:v8");
const { Worker, isMainThread, parentPort, workerData } = require("node:worker_threads");
const { Program } = require("./external.cjs");

// How long a run may overstay its time limit. This build does not look at the clock while it
// compiles, and a solver needs a moment to print its statistics.
const GRACE_MS = 2000;

function write(fd, bytes) {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += fs.writeSync(fd, bytes, done);
    } catch (error) {
      if (error.code === "EPIPE") process.exit(1);
      if (error.code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

// Collects single bytes, and hands them to `emit` a line at a time.
function lineBuffer(emit) {
  let bytes = [];
  const flush = () => {
    if (bytes.length) emit(Buffer.from(bytes));
    bytes = [];
  };
  const put = (byte) => {
    if (byte === null) return;
    bytes.push(byte);
    if (byte === 10) flush();
  };
  return { put, flush };
}

// In milliseconds, read as MiniZinc does; 0 if there is none.
function limitIn(args, ...flags) {
  const at = args.findLastIndex((arg) => flags.includes(arg));
  return at < 0 ? 0 : Math.max(0, parseInt(args[at + 1]) || 0);
}

function compute({ dist, serving, printed, mailbox }) {
  const run = require("./runtime.cjs").load(dist, mailbox);
  parentPort.on("message", async (args) => {
    const errors = [];
    const stdout = lineBuffer((line) => {
      if (line.includes("----------") || line.includes('"type": "solution"')) printed[0] = 1;
      write(1, line);
    });
    const stderr = lineBuffer((line) => (serving ? errors.push(line) : write(2, line)));
    const code = await run(args, stdout.put, stderr.put, () => parentPort.postMessage("compiled"));
    stdout.flush();
    stderr.flush();
    parentPort.postMessage({ code, stderr: Buffer.concat(errors).toString() });
  });
}

async function supervise(dist, args) {
  // With the default, an eighth of this, a third of a short run goes into optimising code that it
  // hardly uses again.
  v8.setFlagsFromString("--wasm-tiering-budget=100000000");
  const serving = args[0] === "--serve";
  const printed = new Int32Array(new SharedArrayBuffer(4));
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.exit(1), 200).unref();

  const delivered = new Int32Array(new SharedArrayBuffer(4));
  let [worker, outbox] = [null, null];
  async function runOnce(args) {
    if (!worker) {
      const { port1: inbox, port2 } = new MessageChannel();
      outbox = port2;
      worker = new Worker(__filename, {
        workerData: { dist, serving, printed, mailbox: { inbox, delivered } },
        transferList: [inbox],
        resourceLimits: { stackSizeMb: 64 },
      });
    }
    let program;
    printed[0] = 0;
    const timers = [];
    const outcome = await new Promise((resolve) => {
      const endAfter = (limit) =>
        limit && timers.push(setTimeout(resolve, Math.min(limit + GRACE_MS, 2 ** 31 - 1), null));
      worker.removeAllListeners("message").on("message", (message) => {
        if (message === "more") program.deliver(outbox, delivered);
        else if (message.command) program = new Program(message.command, message.flatzinc);
        else if (message !== "compiled") resolve(message);
        else endAfter(limitIn(args, "-t", "--solver-time-limit", "--fzn-time-limit"));
      });
      worker.removeAllListeners("error").once("error", (error) => {
        worker = null;
        resolve({ code: 1, stderr: `The embedded MiniZinc crashed: ${error.message}\n` });
      });
      worker.removeAllListeners("exit").once("exit", () => resolve({ code: 1, stderr: "" }));
      endAfter(limitIn(args, "--time-limit"));
      worker.postMessage(args);
    });
    timers.forEach(clearTimeout);
    program?.child.kill();
    if (outcome !== null) return outcome;
    await worker.terminate();
    worker = null;
    if (!printed[0]) {
      const json = args.includes("--json-stream");
      const status = json ? '{"type": "status", "status": "UNKNOWN"}' : "=====UNKNOWN=====";
      write(1, Buffer.from(`${status}\n`));
    }
    return { code: 0, stderr: "" };
  }

  if (!serving) {
    const { code, stderr } = await runOnce(args);
    write(2, Buffer.from(stderr));
    process.exit(code);
  }
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const outcome = await runOnce(JSON.parse(line));
    write(1, Buffer.from(`\n${JSON.stringify({ type: "exit", ...outcome })}\n`));
  }
  process.exit(0);
}

const [dist, ...args] = process.argv.slice(2);
if (!isMainThread) compute(workerData);
else if (args[0] === "--unpack") require("./runtime.cjs").unpack(dist, args[1]);
else supervise(dist, args);
