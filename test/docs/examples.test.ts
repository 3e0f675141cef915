import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../services/platform/package-files.js';
import { serve } from '../support/command.js';
import { scratchFolder } from '../support/shop.js';

const DOCUMENTED_URL = 'http://127.0.0.1:3000';
const hasShell = spawnSync('bash', ['-c', 'curl --version']).status === 0;

/** In the output that a page shows, `...` stands for any text. */
const patternOf = (line) => new RegExp(line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replaceAll('\\.\\.\\.', '.*'));

test.skipIf(!hasShell)('"Your own shop in ten minutes" runs as written', async ({ onTestFinished }) => {
  const cwd = scratchFolder();
  let service;
  onTestFinished(() => Promise.resolve(service?.stop()).then(() => rmSync(cwd, { recursive: true })));
  mkdirSync(join(cwd, 'bin'));
  const launcher = `#!/bin/sh\nexec "${process.execPath}" "${packagePath('dist/services/cli/main.js')}" "$@"\n`;
  writeFileSync(join(cwd, 'bin', 'freshet'), launcher, { mode: 0o755 });
  const env = { PATH: `${join(cwd, 'bin')}:${process.env.PATH}` };

  const page = readFileSync(packagePath('docs/your-shop.md'), 'utf8');
  for (const [, name, content] of page.matchAll(/^```csv (\S+)\n(.*?)^```/gms)) writeFileSync(join(cwd, name), content);
  const steps = [...page.matchAll(/^```console\n(.*?)^```/gms)].flatMap(([, block]) => block.split(/^\$ /m).slice(1));
  expect(steps.length).toBeGreaterThan(8);

  for (const step of steps) {
    const [command, ...shown] = step.trimEnd().split('\n');
    if (command === 'freshet serve &') {
      service = await serve([], { cwd });
      continue;
    }
    const run = spawnSync('bash', ['-c', command.replace(DOCUMENTED_URL, service?.url)], {
      cwd,
      env,
      encoding: 'utf8',
    });
    expect(run.status, `${command}\n${run.stderr}`).toBe(0);
    for (const line of shown) expect(run.stdout, command).toMatch(patternOf(line));
  }
});
