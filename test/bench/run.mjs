// Runs the benchmarks of this folder, or those named, one after the other, each in a process of its own.
//
//   npm run bench -- [NAME...] [--option VALUE]...
//
// A benchmark is a script that starts with a comment like this one. It is handed the options that its comment names.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { scratchFolder } from './support/scratch.mjs';

const benchmarks = new Map(
  readdirSync(new URL('.', import.meta.url))
    .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
    .map((file) => {
      const path = fileURLToPath(new URL(file, import.meta.url));
      const comment = /^(\/\/.*\n)*/.exec(readFileSync(path, 'utf8'))[0].replace(/^\/\/ ?/gm, '');
      const options = [...comment.matchAll(/\[--([a-z-]+) /g)].map(([, name]) => name);
      return [file.slice(0, -'.mjs'.length), { path, comment, options }];
    }),
);

function readArguments() {
  const known = [...benchmarks.values()].flatMap(({ options }) => options.map((name) => [name, { type: 'string' }]));
  try {
    const parsed = parseArgs({
      allowPositionals: true,
      options: { ...Object.fromEntries(known), help: { type: 'boolean' } },
    });
    const unknown = parsed.positionals.find((name) => !benchmarks.has(name));
    if (unknown)
      throw new Error(`there is no benchmark "${unknown}": choose from ${[...benchmarks.keys()].join(', ')}`);
    return parsed;
  } catch (error) {
    console.error(error.message);
    process.exit(2);
  }
}

const { values, positionals } = readArguments();
const failed = [];
// The benchmarks share one generated log and one imported store, in this folder.
const env = { ...process.env, BENCH_FOLDER: scratchFolder() };
for (const name of positionals.length ? positionals : benchmarks.keys()) {
  const { path, comment, options } = benchmarks.get(name);
  console.log(`\n== ${name}`);
  if (values.help) {
    console.log(comment.trimEnd());
    continue;
  }
  const given = Object.entries(values).filter(([option]) => options.includes(option));
  const args = given.map(([option, value]) => `--${option}=${value}`);
  if (spawnSync(process.execPath, ['--expose-gc', path, ...args], { stdio: 'inherit', env }).status !== 0)
    failed.push(name);
}
if (failed.length) console.error(`\nFailed, or missed a target: ${failed.join(', ')}`);
process.exitCode = failed.length ? 1 : 0;
