// Lets the build run a solver that is a program, or that stands in for one.
//
// MiniZinc writes the FlatZinc, makes three pipes and forks. Here the fork fails, which it does not
// notice, and it goes on to read the pipes. So the FlatZinc is handed out, and the pipe for the
// solver's output is filled with what comes back.
"use strict";
const fs = require("node:fs");
const { receiveMessageOnPort } = require("node:worker_threads");

const POLLIN = 1;
const TEMPORARY = /^mznfile/;

// The words of the command, if the solver is such a program.
exports.commandOf = (words) => {
  try {
    const solver = words[words.lastIndexOf("--solver") + 1];
    const { executable, inputType } = JSON.parse(fs.readFileSync(solver, "utf8"));
    return inputType === "JSON" && Array.isArray(executable) ? executable : undefined;
  } catch {
    return undefined; // MiniZinc will say what is wrong with it
  }
};

// Returns flags that the run needs.
exports.serve = (FS, tell, { inbox, delivered }) => {
  let flatzinc;
  let bytes = new Uint8Array();
  let [pipes, hasEnded] = [0, false];
  const poll = () => {
    while (bytes?.length === 0) {
      Atomics.store(delivered, 0, 0);
      tell("more");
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
    if (isOutput) tell("flatzinc", flatzinc);
    stream.stream_ops = { ...stream.stream_ops, ...(isOutput ? { poll, read } : { poll: () => 0 }) };
    return stream;
  };
  return ["--solver-time-limit", "2000000000"];
};
