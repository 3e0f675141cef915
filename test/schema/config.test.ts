import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { loadConfig } from '../../services/platform/config.js';
import { scratchFolder } from '../support/shop.js';

const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

function load({ text = '', env = {}, flags = {} }) {
  const file = join(folder, 'freshet.yaml');
  writeFileSync(file, text);
  return loadConfig({ file, env: { FRESHET_LOG_LEVEL: 'error', ...env }, flags });
}

test('flags win over variables, and variables over the file', () => {
  const config = load({
    text: 'port: 1\ndata: from-file\nhotWindows: [60s/5s]\ntimeZone: Asia/Shanghai',
    env: { FRESHET_PORT: '2', FRESHET_DATA: 'from-variable' },
    flags: { port: '3' },
  });
  expect(config).toMatchObject({
    port: 3,
    data: 'from-variable',
    timeZone: 'Asia/Shanghai',
    hotWindows: [{ name: '60s', sizeMs: 60_000, slideMs: 5000 }],
  });
});

test.each([
  [{ env: { FRESHET_PORT: 'high' } }, 'FRESHET_PORT: must be a whole number'],
  [{ flags: { port: '70000' } }, '--port:'],
  [{ env: { FRESHET_HOT_WINDOWS: '1h/7m' } }, 'FRESHET_HOT_WINDOWS: the size must be a multiple of the slide'],
  [{ env: { FRESHET_INTEREST_GAP: '100' } }, 'FRESHET_INTEREST_GAP: must be a duration'],
  [{ env: { FRESHET_RETAIN_IDS: '1d' } }, 'FRESHET_RETAIN_IDS: must be at least 7d'],
  [{ text: '{"timeZone": "Mars/Olympus"}' }, /timeZone in .*freshet.yaml: must be a time zone/],
  [{ text: 'prot: 80' }, 'there is no setting "prot"'],
  [{ text: 'port: [' }, 'cannot read the config file'],
  [{ env: { FRESHET_KAFKA_BROKERS: '127.0.0.1:9092' } }, 'set FRESHET_HBASE_URL, FRESHET_REDIS_URL, FRESHET_MYSQL_URL'],
])('%j is refused', (sources, message) => {
  expect(() => load(sources)).toThrow(message);
});
