import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { UnavailableError } from '../../schema/errors.js';
import { Hbase } from '../../services/storage/hbase/client.js';
import { splitKeys } from '../../services/storage/hbase/layout.js';
import { ThriftCall } from '../../services/storage/hbase/thrift.js';
import { closing, wireTo } from '../support/one-server.js';
import { sampleShop, stock } from '../support/sample-shop.js';
import { startShop } from '../support/shop.js';

const MANIFEST = { row: 'stamp', family: 'd' };
let shop;
const open = (changes, deadlineMs = 30_000) => closing(new Hbase({ ...shop.config, ...changes }, deadlineMs));

beforeAll(async () => {
  shop = await startShop({ hbaseRegions: 2 });
  await stock(shop, sampleShop());
  await shop.recompute();
});
afterAll(() => shop.close());

it('can be read by another HBase client, from the documented layout alone', async () => {
  const zookeeper = `127.0.0.1:${Number(new URL(shop.config.hbaseUrl).port) - 3}`;
  const rowKey = (id) => `${createHash('md5').update(id).digest('hex').slice(0, 4)}:${id}`;
  const wanted = ['u_history', 'p_history', 'px'].map((table) => [shop.config.prefix + table, rowKey('商品😀')]);
  const script = join(import.meta.dirname, 'outside-reader.cjs');
  const [history, users, px] = JSON.parse(execFileSync(process.execPath, [script, zookeeper, JSON.stringify(wanted)]));

  const id = encodeURIComponent('商品😀');
  const cellsOf = (items, field) => Object.fromEntries(items.map((item) => [`g0:${item[field]}`, String(item.count)]));
  expect(Object.keys(history).length).toBeGreaterThan(5);
  expect(history).toEqual(cellsOf(await shop.all(`/v1/users/${id}/history`), 'productId'));
  expect(users).toEqual(cellsOf(await shop.all(`/v1/products/${id}/history`), 'userId'));
  const { items } = await shop.get(`/v1/products/${id}/similar?limit=50`);
  expect(JSON.parse(px['d:v'])).toEqual(items.map(({ productId, score }) => [productId, score]));
});

it('spreads the rows of each table over its regions', async () => {
  const hbase = open();
  const [middle] = splitKeys(2);
  for (const [name, family] of Object.entries({ con: 'd', u_history: 'g0', state: 'g0' })) {
    const call = new ThriftCall('getAllRegionLocations').binary(1, shop.config.prefix + name);
    const regions = await hbase.gateway.call(call, 30_000);
    expect(regions.map(([, , region]) => String(region[3]))).toEqual(['', middle]);
    const keys = [];
    for await (const rows of hbase.table(name).scan({ family, rowsPerCall: 40 }))
      keys.push(...rows.map(({ row }) => row));
    expect(new Set(keys).size).toBe(keys.length);
    expect(Math.abs(keys.filter((key) => key < middle).length / keys.length - 0.5)).toBeLessThan(0.25);
  }
});

it('writes and reads more than fits in one frame', async () => {
  const table = open().table('state');
  const cells = Array.from({ length: 20_000 }, (_, i) => [String(1e6 + i), 'x'.repeat(1000)]);
  await table.put([{ row: 'large', family: 'd', cells }]);
  const [stored] = await table.get([{ row: 'large', family: 'd' }]);
  expect(stored.map(({ column, value }) => [column, String(value)])).toEqual(cells);
});

it('gives up on a silent or cut connection, and recovers', async () => {
  const wire = await wireTo(shop.config.hbaseUrl);
  const state = open({ hbaseUrl: wire.url }, 2000).table('state');
  for (const harm of [wire.silence, wire.cut]) {
    harm();
    await expect(state.get([MANIFEST])).rejects.toThrow(UnavailableError);
    wire.mend();
    expect((await state.get([MANIFEST]))[0]).toHaveLength(1);
  }
});

it('speaks TLS to a proxy before the gateway, and refuses an unknown certificate', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'freshet-tls-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject], {
    stdio: 'ignore',
  });
  const listen = (accept) => createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, accept);
  const hbaseUrl = (await wireTo(shop.config.hbaseUrl, listen)).url.replace('thrift:', 'thrifts:');
  expect((await open({ hbaseUrl, tlsCaFile: cert }).table('state').get([MANIFEST]))[0]).toHaveLength(1);
  await expect(open({ hbaseUrl }).table('state').get([MANIFEST])).rejects.toThrow(/self-signed/);
});
