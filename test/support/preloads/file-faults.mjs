import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const fault = JSON.parse(process.env.TEST_FAULT);
const pattern = new RegExp(fault.path);
const pathOfFile = new Map();
let calls = 0;

function wrap(owner, method, around) {
  const original = owner[method];
  owner[method] = (...values) => around(original, ...values);
}

/** Returns whether the call must fail, unless it ends the process. */
function strikes(call, path) {
  if (call !== fault.call || !pattern.test(path)) return false;
  if (++calls === fault.nth) process.kill(process.pid, 'SIGKILL');
  return fault.flag !== undefined && fs.existsSync(fault.flag);
}

wrap(fs, 'openSync', (open, path, ...rest) => {
  const file = open(path, ...rest);
  pathOfFile.set(file, String(path));
  return file;
});
wrap(fs, 'closeSync', (close, file) => (pathOfFile.delete(file), close(file)));
wrap(fs, 'writeSync', (write, file, ...rest) => {
  if (!strikes('write', pathOfFile.get(file) ?? '')) return write(file, ...rest);
  const [bytes, offset, length, position] = rest;
  write(file, bytes, offset, length >> 1, position);
  throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC', syscall: 'write' });
});
wrap(fs.promises, 'rename', (rename, from, to) => (strikes('rename', to), rename(from, to)));
wrap(fs.promises, 'cp', (copy, from, to, options) => (strikes('copy', to), copy(from, to, options)));
wrap(fs.promises, 'rm', (remove, path, options) => (strikes('remove', path), remove(path, options)));
wrap(fs, 'rmSync', (remove, path, options) => (strikes('remove', path), remove(path, options)));
if (fault.freeBytes) wrap(fs, 'statfsSync', (read, path) => ({ ...read(path), bsize: 1, bavail: fault.freeBytes }));
syncBuiltinESMExports();
