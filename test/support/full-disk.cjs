// Preloaded into every process of a test. The disk under the current folder fills at the first
// write to a path that matches FULL_AT, and stays full for as long as the file FULL_MARK exists.
const fs = require('node:fs');
const { syncBuiltinESMExports } = require('node:module');

const { FULL_AT, FULL_MARK } = process.env;
const { openSync, writeSync, writeFileSync, appendFileSync, copyFileSync } = fs;
const paths = new Map();

function isFull(path) {
  if (typeof path !== 'string') return false;
  if (new RegExp(FULL_AT).test(path)) fs.closeSync(openSync(FULL_MARK, 'w'));
  return fs.existsSync(FULL_MARK);
}

function noSpace() {
  const error = new Error('ENOSPC: no space left on device, write');
  return Object.assign(error, { code: 'ENOSPC', syscall: 'write' });
}

/** As on a real disk, what still fitted stays in the file. */
const cutShort =
  (write) =>
  (path, data, ...rest) => {
    if (data.length === 0 || !isFull(paths.get(path) ?? path)) return write(path, data, ...rest);
    const descriptor =
      typeof path === 'number' ? path : openSync(path, write === appendFileSync ? 'a' : 'w');
    writeSync(descriptor, Buffer.from(data).subarray(0, data.length >> 1));
    throw noSpace();
  };

fs.openSync = (path, ...rest) => {
  const descriptor = openSync(path, ...rest);
  paths.set(descriptor, path);
  return descriptor;
};
fs.writeSync = cutShort(writeSync);
fs.writeFileSync = cutShort(writeFileSync);
fs.appendFileSync = cutShort(appendFileSync);
fs.copyFileSync = (from, to) =>
  isFull(to) ? fs.writeFileSync(to, fs.readFileSync(from)) : copyFileSync(from, to);
syncBuiltinESMExports();
