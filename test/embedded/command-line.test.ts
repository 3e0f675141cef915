import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { freshet, serve } from '../support/command.js';
import { scratchFolder, startShop } from '../support/shop.js';

const root = scratchFolder();
afterAll(() => rmSync(root, { recursive: true }));

async function expectOneLine(args, code, words) {
  const result = await freshet(args);
  expect(result).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^freshet: .*\n$/) });
  expect(result.stderr).toContain(words);
}

test('help lists every command, and wrong usage exits 2', async () => {
  const { code, stdout } = await freshet(['--help']);
  const commands = 'demo serve import recompute evaluate setup jobs export rebuild backup restore'.split(' ');
  expect([code, commands.filter((name) => !stdout.includes(`\n  ${name} `))]).toEqual([0, []]);
  expect((await freshet(['serve', '--help'])).stdout).toContain('--port');
  expect((await freshet(['serve', '--prot', '1'])).code).toBe(2);
  await expectOneLine(['serve', '--port', 'eighty'], 2, '--port: must be a whole number');
});

test('an unwritable folder, a missing store and a newer format are each one clear line', async () => {
  writeFileSync(join(root, 'file'), '');
  await expectOneLine(['recompute', '--data', join(root, 'file', 'data')], 1, 'cannot write to the folder');
  await expectOneLine(['backup', join(root, 'copy'), '--data', join(root, 'mistyped')], 1, 'is not a Freshet store');
  mkdirSync(join(root, 'newer'));
  writeFileSync(join(root, 'newer', 'store.json'), '{"format": 99}');
  await expectOneLine(['recompute', '--data', join(root, 'newer')], 1, 'has format 99');
});

test('beside a running service, commands work, but its port and its store are taken', async ({ onTestFinished }) => {
  const shop = await startShop();
  onTestFinished(shop.close);
  const { data } = shop.config;
  await shop.send(['a', 'b'].map((productId) => ({ userId: 'u', productId, action: 'view' })));
  expect((await shop.get('/v1/products/a/similar')).items).toEqual([]);
  expect((await freshet(['recompute', '--data', data])).code).toBe(0);
  expect((await shop.get('/v1/products/a/similar')).items).toEqual([{ productId: 'b', score: 1 }]);

  await expectOneLine(['serve', '--data', join(root, 'other'), '--port', new URL(shop.url).port], 1, 'is in use');
  await expectOneLine(['serve', '--data', data, '--port', '0'], 1, `already served by process ${process.pid}`);
});

test('SIGTERM lets a request in hand finish, logs JSON, and exits 0', async () => {
  const data = join(root, 'drained');
  const service = await serve(['--data', data]);
  const posting = request(`${service.url}/v1/events`, {
    method: 'POST',
    headers: { expect: '100-continue', 'content-type': 'text/plain' },
  });
  await once(posting, 'continue');
  const ended = service.stop();
  await service.printed(/stopping/);
  const [reply] = await once(posting.end('u,p,1700000000,1'), 'response');
  expect(reply.resume().statusCode).toBe(202);

  const { code, stderr } = await ended;
  expect([
    code,
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg),
  ]).toEqual([0, ['serving', 'stopping', 'stopped']]);
  const shop = await startShop({ data });
  expect((await shop.get('/v1/stats').finally(shop.close)).events).toBe(1);
});
