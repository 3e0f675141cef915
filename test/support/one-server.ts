import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** The addresses of the real servers, under a prefix that nothing else uses. */
export function scratchSettings() {
  const address = (name) => {
    if (!process.env[name]) throw new Error(`${name} is not set: run eval "$(deploy/servers.sh env)"`);
    return process.env[name];
  };
  return {
    prefix: `t${randomBytes(5).toString('hex')}_`,
    redisUrl: address('FRESHET_REDIS_URL'),
    mysqlUrl: address('FRESHET_MYSQL_URL'),
    elasticsearchUrl: address('FRESHET_ELASTICSEARCH_URL'),
  };
}

export const AWKWARD_IDS = ['007', '7', 'a', 'A', 'a ', 'á', 'a/b', '\'\\"`?{user}', '\0', '__proto__', '～', '😀'];

/** A wire to a real server that a test can cut, or leave connected and silent. */
export async function wireTo(serverUrl, listen = createServer) {
  const target = new URL(serverUrl);
  const sockets = new Set();
  let state = 'up';
  const server = listen((near) => {
    if (state === 'cut') return near.destroy();
    const far = connect(Number(target.port), target.hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (data) => state === 'up' && to.write(data));
      from.on('error', () => to.destroy()).on('close', () => to.destroy());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const become = (next) => {
    state = next;
    if (next !== 'silent') for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    become('cut');
    server.close();
  });
  const url = new URL(serverUrl);
  url.host = `127.0.0.1:${server.address().port}`;
  return { url: url.href, cut: () => become('cut'), silence: () => become('silent'), mend: () => become('up') };
}

/** Closes an adapter when the test ends. */
export function closing(adapter) {
  onTestFinished(() => adapter.close());
  return adapter;
}
