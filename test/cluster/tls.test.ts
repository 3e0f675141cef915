import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer as createTlsServer } from 'node:tls';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { SearchIndices } from '../../services/storage/elasticsearch/search.js';
import { MysqlCatalogue } from '../../services/storage/mysql/catalogue.js';
import { RedisLive } from '../../services/storage/redis/live.js';
import { dropIndices } from '../support/drop.mjs';
import { closing, scratchSettings, wireTo } from '../support/one-server.js';

const run = promisify(execFile);
const folder = mkdtempSync(join(tmpdir(), 'freshet-tls-'));
const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
const PASSWORD = 'p@ss/word';
let basePort;

/** A Redis and a MariaDB of this file's own, which take only TLS and a password. */
const servers = (command) =>
  run('deploy/servers.sh', [command, 'redis', 'mysql'], {
    env: {
      ...process.env,
      SERVERS_DIR: folder,
      SERVERS_BASE_PORT: String(basePort),
      SERVERS_MYSQL_OPTIONS: `--ssl-key=${key} --ssl-cert=${cert} --require-secure-transport=on`,
      SERVERS_REDIS_OPTIONS: `--port 0 --tls-port ${basePort + 6} --tls-key-file ${key} --tls-cert-file ${cert} --tls-auth-clients no --requirepass ${PASSWORD}`,
    },
  });

beforeAll(async () => {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  basePort = probe.address().port - 6;
  probe.close();
  const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=DNS:localhost'];
  await run('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject]);
  chmodSync(key, 0o644);
  await servers('start');
});
afterAll(() => servers('kill').finally(() => rmSync(folder, { recursive: true })));

const faultOf = async (adapter) => (await closing(adapter).health()).fault;

it('reaches Redis, and refuses an unknown certificate, another name or a wrong password', async () => {
  const open = ({ password = PASSWORD, host = 'localhost', tlsCaFile = cert }) => {
    const redisUrl = `rediss://:${encodeURIComponent(password)}@${host}:${basePort + 6}`;
    return new RedisLive({ prefix: '', hotWindows: [], redisUrl, tlsCaFile }, undefined);
  };
  expect(await faultOf(open({}))).toBeUndefined();
  expect(await faultOf(open({ tlsCaFile: '' }))).toMatch(/self.signed/);
  expect(await faultOf(open({ host: '127.0.0.1' }))).toMatch(/altnames/);
  expect(await faultOf(open({ password: 'wrong' }))).toMatch(/WRONGPASS/);
});

it('reaches MySQL, and refuses an unknown certificate, an address with no name to check or a wrong password', async () => {
  const open = ({ scheme = 'mysqls', password = 'freshet', host = 'localhost', tlsCaFile = cert }) => {
    const mysqlUrl = `${scheme}://freshet:${password}@${host}:${basePort + 7}/freshet`;
    return new MysqlCatalogue({ prefix: '', mysqlUrl, tlsCaFile });
  };
  await closing(open({})).setup();
  expect(await faultOf(open({}))).toBeUndefined();
  expect(await faultOf(open({ tlsCaFile: '' }))).toMatch(/self.signed/);
  expect(() => open({ host: '127.0.0.1' })).toThrow(/needs a host name/);
  expect(await faultOf(open({ password: 'wrong' }))).toMatch(/Access denied/);
  expect(await faultOf(open({ scheme: 'mysql' }))).toMatch(/Access denied|insecure/);
});

it('reaches Elasticsearch behind a TLS proxy, sends its password, and refuses an unknown certificate', async () => {
  const settings = scratchSettings();
  let heard = '';
  const listen = (accept) =>
    createTlsServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) => {
      accept(socket.on('data', (data) => (heard += data)));
    });
  const { port } = new URL((await wireTo(settings.elasticsearchUrl, listen)).url);
  const elasticsearchUrl = `https://elastic:${encodeURIComponent(PASSWORD)}@localhost:${port}`;
  const indices = closing(new SearchIndices({ ...settings, elasticsearchUrl, tlsCaFile: cert }));
  onTestFinished(() => dropIndices(settings));
  await indices.setup();
  expect(await indices.health()).toEqual({ store: 'elasticsearch' });
  expect(heard).toContain(`Basic ${btoa(`elastic:${PASSWORD}`)}`);
  expect(await faultOf(new SearchIndices({ ...settings, elasticsearchUrl }))).toMatch(/self.signed/);
});
