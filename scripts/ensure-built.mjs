// Installs and builds whatever is missing or older than its source, so that a fresh clone needs no other step.
//   --installed  npm has just installed the dependencies     --force  build even if nothing has changed
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BUILD_STAMP = 'dist/.stamp';
const INSTALL_STAMP = 'node_modules/.package-lock.json';
const SOURCES = ['schema', 'jobs', 'services', 'web', 'scripts', 'package.json', 'tsconfig.json'];

function changedAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  return Math.max(stats.mtimeMs, ...readdirSync(path).map((name) => changedAt(join(path, name))));
}

function npm(command) {
  // Output goes to stderr: `npm pack` and `freshet` keep stdout for their results.
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const justInstalled = process.argv.includes('--installed') && existsSync('node_modules/typescript');
if (!justInstalled && changedAt(INSTALL_STAMP) < changedAt('package-lock.json') - 1000) {
  console.error('Installing dependencies...');
  npm('ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error --global=false --dry-run=false');
}
if (process.argv.includes('--force') || changedAt(BUILD_STAMP) < Math.max(...SOURCES.map(changedAt))) {
  console.error('Building...');
  npm('run --silent build:kernels');
  npm('run --silent build:server');
  npm('run --silent build:web');
  chmodSync('dist/services/cli/main.js', 0o755);
  writeFileSync(BUILD_STAMP, '');
}
