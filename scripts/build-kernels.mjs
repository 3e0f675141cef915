// Compiles the AssemblyScript kernels into a JavaScript module that holds the WebAssembly, so that a job reads no file.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import asc from 'assemblyscript/asc';

const SOURCE = 'jobs/kernels/assembly/index.ts';
/** What `#kernels` stands for in package.json. */
const TARGET = 'dist/jobs/kernels/compiled.js';
const FLAGS = [
  ['-O3', '--noAssert'],
  ['--enable', 'simd'],
  ['--runtime', 'stub', '--importMemory', '--noExportMemory'],
  // This one warns of `v128` in an exported function, even if only another kernel imports it.
  ['--disableWarning', '112'],
  ['--outFile', 'kernels.wasm'],
].flat();

let wasm;
const { error } = await asc.main([SOURCE, ...FLAGS], {
  stderr: process.stderr,
  writeFile: (_name, contents) => void (wasm = contents),
});
if (error) {
  console.error(`The kernels did not compile: ${error.message}`);
  process.exit(1);
}
mkdirSync(dirname(TARGET), { recursive: true });
writeFileSync(TARGET, `export const wasmBase64 = '${Buffer.from(wasm).toString('base64')}';\n`);
