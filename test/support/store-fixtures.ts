import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../services/platform/package-files.js';
import { answersOf } from './sample-shop.js';
import { scratchFolder } from './shop.js';

// A fixture is a small store, each file gzipped, with what was put in it and what its own version answered.
//   format-N            a backup
//   format-1-pending    an import that was killed once checkpoint.pending was in place
//   format-1-unapplied  a store that was rebuilt, and later killed with acknowledged events in its write-ahead log

export const FIXTURES = packagePath('test/fixtures/stores');
const EXPECTED_FILE = 'expected.json';
const MORE_PATHS = [
  '/v1/rules',
  '/v1/rejections',
  '/v1/analytics/overview',
  '/v1/analytics/breakdown?by=category',
  '/v1/products/p1/history?limit=1000',
];

export async function allAnswers(shop, sample) {
  const more = await Promise.all(MORE_PATHS.map(async (path) => [path, await shop.get(path)]));
  const { aliases } = await shop.get('/v1/users/u1/export');
  const { lessons } = await shop.get('/v1/ranker');
  return { ...(await answersOf(shop, sample)), ...Object.fromEntries(more), aliases, lessons };
}

export const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());

function copyFiles(from, to, rename, recode) {
  for (const name of filesUnder(from)) {
    mkdirSync(dirname(join(to, name)), { recursive: true });
    writeFileSync(join(to, rename(name)), recode(readFileSync(join(from, name))));
  }
}

export function packFixture(name, store, expected) {
  writeFileSync(join(store, EXPECTED_FILE), JSON.stringify(expected));
  rmSync(join(FIXTURES, name), { recursive: true, force: true });
  copyFiles(store, join(FIXTURES, name), (file) => `${file}.gz`, gzipSync);
}

/** Gives `{ data, sample, answers }`. The folder `data` is removed when the test ends. */
export function unpackFixture(name) {
  const data = scratchFolder();
  onTestFinished(() => rmSync(data, { recursive: true }));
  copyFiles(join(FIXTURES, name), data, (file) => file.replace(/\.gz$/, ''), gunzipSync);
  const expected = JSON.parse(readFileSync(join(data, EXPECTED_FILE), 'utf8'));
  // Format 1 compared a week in progress with the whole week before.
  if (name.startsWith('format-1')) delete expected.answers['/v1/analytics/overview'].before.to;
  return { data, ...expected };
}
