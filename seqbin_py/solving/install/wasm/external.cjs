// Lets the build run a solver that is a program, as a bridge's relay is (bridges/relay.py).
//
// MiniZinc writes the FlatZinc, makes three pipes and forks. Here the fork fails, which it does not
// notice, and it goes on to read the pipes. So the main thread starts the program, and the pipe for
// its output is served from there. The program gets no flags, and the FlatZinc as its input.
"use strict";
const fs = require("node:fs");
const { spawn } = require("node:child_process");
const { parentPort, receiveMessageOnPort } = require("node:worker_threads");

const POLLIN = 1;
const TEMPORARY = /^mznfile/;

// The words of the command, if the solver is such a program.
exports.commandOf = (solver) => {
  try {
    const { executable, inputType } = JSON.parse(fs.readFileSync(solver, "utf8"));
    return inputType === "JSON" && Array.isArray(executable) ? executable : undefined;
  } catch {
    return undefined; // MiniZinc will say what is wrong with it
  }
};

// The main thread's part. It reads only on demand, so that a quick solver is held up.
exports.Program = class {
  constructor([file, ...args], flatzinc) {
    this.child = spawn(file, [...args, "-"], { stdio: ["pipe", "pipe", "inherit"] });
    this.child.on("error", (error) => console.error(`cannot run ${file}: ${error.message}`));
    this.child.stdin.on("error", () => {}).end(flatzinc);
    this.chunks = this.child.stdout[Symbol.asyncIterator]();
  }

  async deliver(outbox, delivered) {
    const { value } = await this.chunks.next().catch(() => ({}));
    outbox.postMessage(value ?? null);
    Atomics.store(delivered, 0, 1);
    Atomics.notify(delivered, 0);
  }
};

// The part of MiniZinc's thread. Returns flags that the run needs.
exports.serve = (FS, command, { inbox, delivered }) => {
  let flatzinc;
  let bytes = new Uint8Array();
  let [pipes, hasEnded] = [0, false];
  const poll = () => {
    while (bytes?.length === 0) {
      Atomics.store(delivered, 0, 0);
      parentPort.postMessage("more");
      while (!Atomics.load(delivered, 0)) Atomics.wait(delivered, 0, 0);
      bytes = receiveMessageOnPort(inbox).message;
    }
    // MiniZinc cannot learn the exit status, and takes that for a failure unless the solver's time
    // ran out. So at the end it is told once that nothing came in time.
    if (bytes || hasEnded) return POLLIN;
    hasEnded = true;
    return 0;
  };
  const read = (_stream, buffer, offset, length) => {
    const part = bytes?.subarray(0, length) ?? [];
    buffer.set(part, offset);
    bytes = bytes?.subarray(part.length);
    return part.length;
  };

  const { close, createStream } = FS;
  FS.close = (stream) => {
    const { node, isWrite } = stream;
    const isFlatZinc = isWrite && TEMPORARY.test(node.name);
    if (isFlatZinc) flatzinc = FS.readFile(FS.getPath(node));
    close(stream, { isPrivate: isFlatZinc });
  };
  FS.createStream = (...args) => {
    const stream = createStream(...args);
    if (!stream.path?.startsWith("pipe[") || stream.isWrite) return stream;
    const isOutput = ++pipes === 2;
    if (isOutput) parentPort.postMessage({ command, flatzinc });
    stream.stream_ops = { ...stream.stream_ops, ...(isOutput ? { poll, read } : { poll: () => 0 }) };
    return stream;
  };
  return ["--solver-time-limit", "2000000000"];
};
