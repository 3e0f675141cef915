import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { freshet } from '../support/command.js';
import { diskFullWhile, freeSpace, killedBefore } from '../support/faults.js';
import { scratchFolder, startShop } from '../support/shop.js';
import { allAnswers, filesUnder, unpackFixture } from '../support/store-fixtures.js';

function emptyFolder() {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** An export opens the store as its owner, and changes no answer. */
const exportFrom = (data, options) => freshet(['export', emptyFolder(), '--data', data], options);

/** Each file's digest. The write-ahead log's file is left out, since it also names the store's owner. */
const contentsOf = (data) =>
  filesUnder(data)
    .filter((name) => !/^inbox|-lock$/.test(name))
    .map((name) => [
      name,
      createHash('sha1')
        .update(readFileSync(join(data, name)))
        .digest('hex'),
    ]);

async function expectMigrated({ data, sample, answers }) {
  const shop = await startShop({ data });
  expect(await allAnswers(shop, sample).finally(shop.close)).toMatchObject(answers);
  expect(JSON.parse(readFileSync(join(data, 'store.json'), 'utf8'))).toEqual({ format: 2 });
  expect(readdirSync(data).filter((name) => /^tables|pending/.test(name))).toEqual([]);
}

test('a migration shows its progress, and runs only once', async () => {
  const { data } = unpackFixture('format-1-pending');
  const { code, stdout, stderr } = await exportFrom(data);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^events +4,600\n/)]);
  expect(stderr).toMatch(
    /migrating the store to format 2.*migrating the store: \d+% of \d+ MB.*the store is migrated/s,
  );
  expect(await exportFrom(data)).toMatchObject({ code: 0, stderr: expect.not.stringContaining('migrat') });
});

test.for([
  ['the copy is whole', 'format-1-pending', killedBefore('write', /state-0.*\.seg$/, 5)],
  ['its checkpoint', 'format-1-unapplied', killedBefore('rename', /checkpoint\.json$/)],
  ['the manifest changes', 'format-1-pending', killedBefore('rename', /store\.json$/)],
])('a migration that is killed before %s leaves format 1 as it was, and starts again', async ([, name, fault]) => {
  const fixture = unpackFixture(name);
  const before = contentsOf(fixture.data);
  expect((await exportFrom(fixture.data, fault)).code).toBe(null);
  const after = contentsOf(fixture.data);
  expect(after).toEqual(expect.arrayContaining(before));
  expect(after.length).toBeGreaterThan(before.length);
  await expectMigrated(fixture);
});

test('a migration that is killed as it deletes format 1 has lost nothing', async () => {
  const fixture = unpackFixture('format-1-pending');
  expect((await exportFrom(fixture.data, killedBefore('remove', /checkpoint\.pending$/))).code).toBe(null);
  await expectMigrated(fixture);
});

test('a migration with too little room, or on a disk that fills, says so and changes nothing', async () => {
  const fixture = unpackFixture('format-1-pending');
  const { data } = fixture;
  const before = contentsOf(data);
  for (const [fault, reason] of [
    [freeSpace(2 ** 20), 'it needs \\d+ MB of free space, and the disk has 1 MB'],
    [diskFullWhile(data, /state-0.*\.seg$/), 'ENOSPC: no space left on device, write'],
  ]) {
    const { code, stderr } = await exportFrom(data, fault);
    expect([code, contentsOf(data)]).toEqual([1, before]);
    expect(stderr).toMatch(new RegExp(`^freshet: cannot migrate the store in .* as it was: ${reason}\n$`, 'm'));
  }
  await expectMigrated(fixture);
});

test('a pending checkpoint that is cut short stops the migration', async () => {
  const { data } = unpackFixture('format-1-pending');
  const pending = join(data, 'checkpoint.pending');
  truncateSync(pending, statSync(pending).size - 1);
  const before = contentsOf(data);
  expect(await exportFrom(data)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('checkpoint.pending ends early'),
  });
  expect(contentsOf(data)).toEqual(before);
});

test('a backup of format 1 is restored over a store of format 2, and stays as it was', async () => {
  const [backup, data] = [unpackFixture('format-1'), emptyFolder()];
  const before = contentsOf(backup.data);
  const shop = await startShop({ data });
  await shop.send({ userId: 'overwritten', productId: 'p1', action: 'view' });
  await shop.stores.upkeep.rebuild().finally(shop.close);

  expect((await freshet(['restore', backup.data, '--data', data, '--force'])).code).toBe(0);
  await expectMigrated({ ...backup, data });
  expect(contentsOf(backup.data)).toEqual(before);
});
