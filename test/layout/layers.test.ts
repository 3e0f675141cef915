import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { packagePath } from '../../services/platform/package-files.js';

const importing = (path) => `import { a } from '${path}';\nexport const b = a;`;

/** File, its text, and the start of the linter's message if it must refuse it. */
const CASES = [
  ['services/cli/down.ts', importing('../api/a.js')],
  ['services/api/up.ts', importing('../cli/a.js'), 'api may not import cli'],
  ['services/cluster/state/across.ts', importing('../../embedded/state/a.js'), 'cluster may not import embedded'],
  ['services/embedded/state/lazy.ts', "export const b = import('../engine/a.js');", 'state may not import engine'],
  ['services/cluster/records/type.ts', "export type { A } from '../commit/a.js';", 'records may not import commit'],
  ['services/cluster/new/a.ts', importing('../state/a.js'), 'new has no place'],
  ['services/export/adapter.ts', importing('../storage/mysql/a.js'), "'../storage/mysql/a.js' import is restricted"],
  ['jobs/ranker/other.ts', importing('../results/a.js'), 'ranker may not import results'],
  ['schema/up.ts', importing('../jobs/a.js'), 'schema may not import jobs'],
  ['schema/one.ts', "import type { Two } from './two.js';\nexport type One = Two[];", 'Dependency cycle'],
  ['schema/two.ts', "import type { One } from './one.js';\nexport type Two = One[];", 'Dependency cycle'],
];

it('refuses each import that goes against the order of the folders', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'freshet-layers-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const file of ['.oxlintrc.json', 'scripts/lint-layers.mjs']) cpSync(packagePath(file), join(cwd, file));
  for (const [file, text] of CASES) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), text);
  }
  const { status, stdout } = spawnSync(packagePath('node_modules/.bin/oxlint'), ['--format', 'json'], { cwd });
  const { diagnostics } = JSON.parse(stdout);
  for (const [file, , fault] of CASES) {
    const messages = diagnostics.filter(({ filename }) => filename === file).map(({ message }) => message);
    expect(messages, file).toEqual(fault ? expect.arrayContaining([expect.stringContaining(fault)]) : []);
  }
  expect(status).toBe(1);
});
