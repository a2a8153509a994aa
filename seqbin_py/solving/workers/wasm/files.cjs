// The build's file system, which is in memory: its own library, and a mirror of the host's files.
"use strict";
const fs = require("node:fs");
const path = require("node:path");

const SHARE = (exports.SHARE = "/usr/share/minizinc");
// Where a native MiniZinc keeps libraries and solvers that this build must not pick up, and the
// host's devices.
const HIDDEN = /^\/(usr(\/local)?\/share\/minizinc|home\/web_user|dev(?!\/shm(\/|$))|proc)(\/|$)/;
const EACCES = 2; // Emscripten's numbering
const IS_WINDOWS = process.platform === "win32";

// MiniZinc knows only POSIX paths. So C:\a is /C:/a here, and \\server\share is /UNC:/server/share.
// It takes such a path in a file for a relative one, so a drive may follow any folder.
exports.inside = (word) =>
  IS_WINDOWS && /^([a-z]:[\\/]|\\\\)/i.test(word)
    ? `/${word.replace(/^\\\\/, "UNC:/").replaceAll("\\", "/")}`
    : word;
const outside = (file) =>
  IS_WINDOWS ? file.replace(/^.*\/([a-z]:|UNC:)\/?/i, "$1/").replace(/^UNC:/, "/") : file;
exports.inMessage = (line) =>
  IS_WINDOWS ? line.replace(/(?<![\w/])\/([a-zA-Z]:\/)/g, "$1").replaceAll("/UNC:", "/") : line;

// MiniZinc resolves every prefix of every path that it might include a file from.
exports.rememberPaths = (FS) => {
  const { lookupPath } = FS;
  const known = new Map();
  FS.lookupPath = (file, options = {}) => {
    if (file[0] !== "/" || options.parent || options.noent_okay || file.startsWith("/proc")) {
      return lookupPath(file, options);
    }
    const key = options.follow ? file : `\0${file}`;
    if (!known.has(key)) {
      try {
        known.set(key, lookupPath(file, options));
      } catch (error) {
        known.set(key, error);
      }
    }
    const outcome = known.get(key);
    if (!outcome.node) throw outcome;
    return outcome;
  };
  for (const name of ["mknod", "symlink", "rename", "unlink", "rmdir"]) {
    const change = FS[name];
    FS[name] = (...args) => {
      try {
        return change(...args);
      } finally {
        known.clear();
      }
    };
  }
};

// Fill the file system from the host as names are looked up, under the same paths, and copy files
// back once written. Includes, data and messages then need no care. `share` stands for SHARE.
exports.mirrorHost = (FS, share) => {
  const { lookup, close } = FS;
  FS.rmdir("/dev/shm/tmp");
  FS.lookup = (parent, name) => {
    const own = path.posix.join(FS.getPath(parent), name);
    const isShared = own.startsWith(`${SHARE}/`);
    const file = isShared ? share + own.slice(SHARE.length) : outside(own);
    const stat = isShared || !HIDDEN.test(own) ? statOrNothing(file) : undefined;
    const isServer = IS_WINDOWS && /^\/\/[^/]*$/.test(file);
    if (isServer || stat?.isDirectory()) return parent.node_ops.mknod(parent, name, 0o040777, 0);
    if (stat?.isSymbolicLink()) return parent.node_ops.symlink(parent, name, fs.readlinkSync(file));
    if (!stat?.isFile()) return lookup(parent, name);
    let contents;
    try {
      contents = fs.readFileSync(file);
    } catch {
      throw new FS.ErrnoError(EACCES);
    }
    const node = parent.node_ops.mknod(parent, name, 0o100666, 0);
    return Object.assign(node, { contents, usedBytes: contents.length });
  };
  FS.close = (stream, { isPrivate } = {}) => {
    const { node, isWrite } = stream;
    close(stream);
    if (isPrivate || !(isWrite && FS.isFile(node.mode))) return;
    const file = FS.getPath(node);
    if (!HIDDEN.test(file)) fs.writeFileSync(outside(file), FS.readFile(file));
  };
  // MiniZinc lists this folder, and a listing has only what was looked up before.
  for (const name of fs.readdirSync(`${share}/solvers`)) FS.stat(`${SHARE}/solvers/${name}`);
};

function statOrNothing(file) {
  try {
    return (IS_WINDOWS ? fs.statSync : fs.lstatSync)(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
