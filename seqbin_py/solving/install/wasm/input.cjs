// Standard input. The main thread reads it, and only on demand, so that a solver that writes
// faster than MiniZinc prints is held up and no backlog grows.
"use strict";
const { parentPort, receiveMessageOnPort } = require("node:worker_threads");

// The main thread's end.
exports.Input = class {
  #chunks;
  #lines = [];
  #rest = "";

  constructor(serving) {
    this.serving = serving;
  }

  async #chunk() {
    this.#chunks ??= process.stdin.setEncoding("utf8")[Symbol.asyncIterator]();
    return (await this.#chunks.next()).value;
  }

  // The next line as JSON, or undefined at the end.
  async #value() {
    while (!this.#lines.length) {
      const chunk = await this.#chunk();
      if (chunk === undefined) return undefined;
      this.#lines = (this.#rest + chunk).split("\n");
      this.#rest = this.#lines.pop();
    }
    return JSON.parse(this.#lines.shift());
  }

  // The arguments of the next run, past any input that the last one left unread.
  async request() {
    for (;;) {
      const value = await this.#value();
      if (value === undefined || Array.isArray(value)) return value;
    }
  }

  async deliver(outbox, delivered) {
    outbox.postMessage((await (this.serving ? this.#value() : this.#chunk())) ?? null);
    Atomics.store(delivered, 0, 1);
    Atomics.notify(delivered, 0);
  }
};

// The end of MiniZinc's thread: a read that waits only if it has nothing, as a pipe's does.
// Emscripten's own fills its whole buffer, so a solution would be printed only after later ones.
exports.inputOfRun = (inbox, delivered) => {
  let bytes = Buffer.alloc(0);
  return (_stream, buffer, offset, length) => {
    while (bytes?.length === 0) {
      Atomics.store(delivered, 0, 0);
      parentPort.postMessage("input");
      while (!Atomics.load(delivered, 0)) Atomics.wait(delivered, 0, 0);
      const text = receiveMessageOnPort(inbox).message;
      bytes = text === null ? null : Buffer.from(text);
    }
    if (!bytes) return 0;
    const part = bytes.subarray(0, length);
    buffer.set(part, offset);
    bytes = bytes.subarray(part.length);
    return part.length;
  };
};
