import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { quantile } from './figures.mjs';

const CONNECTIONS = 32;

const get = (path) => ({ path });

/** Makers of requests, for users and products drawn from the newest events of the service's log. */
export async function requestsFor(service) {
  const { items } = await service.call('/v1/events?limit=10000');
  const { streamTime } = await service.call('/v1/stats');
  const users = [...new Set(items.map(({ userId }) => userId))];
  const pick = (list) => list[Math.floor(Math.random() * list.length)];
  // Events carry on from the log's own time, so that an old log does not age.
  const behindMs = Date.now() - Date.parse(streamTime);
  const event = () => ({
    userId: pick(users),
    productId: pick(items).productId,
    action: 'view',
    time: Date.now() - behindMs,
  });
  return {
    best: () => get(`/v1/recommendations?userId=${encodeURIComponent(pick(users))}`),
    hot: () => get('/v1/hot?window=1h&limit=10'),
    event: () => ({ path: '/v1/events', body: JSON.stringify(event()) }),
    tenEvents: () => ({ path: '/v1/events', body: JSON.stringify(Array.from({ length: 10 }, event)) }),
  };
}

export const send = (service, { path, body }) =>
  service.call(path, body && { method: 'POST', headers: { 'content-type': 'application/json' }, body });

const summary = (latencies, from) => ({
  perSecond: (1000 * latencies.length) / (performance.now() - from),
  p99Ms: quantile(latencies, 0.99),
});

/** Sends at a steady rate until `until` settles. Latency runs from when each request was due, so a stall counts in full. */
export async function steady(service, request, perSecond, until) {
  const [from, latencies, faults] = [performance.now(), [], []];
  const pending = new Set();
  const run = { over: false };
  void Promise.allSettled([until]).then(() => (run.over = true));
  for (let due = from; !run.over && !faults.length; due += 1000 / perSecond) {
    await sleep(Math.max(0, due - performance.now()));
    const answered = send(service, request())
      .then(
        () => latencies.push(performance.now() - due),
        (error) => faults.push(error),
      )
      .finally(() => pending.delete(answered));
    pending.add(answered);
  }
  await Promise.all([...pending, until]);
  if (faults.length) throw faults[0];
  return summary(latencies, from);
}

/** Keeps CONNECTIONS requests in flight. It writes to bare sockets, so as to leave the processor to the server. */
export async function flatOut({ url }, request, seconds) {
  const { hostname, port, host } = new URL(url);
  const [from, latencies] = [performance.now(), []];
  const text = ({ path, body }) =>
    body
      ? `POST ${path} HTTP/1.1\r\nhost: ${host}\r\ncontent-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`
      : `GET ${path} HTTP/1.1\r\nhost: ${host}\r\n\r\n`;

  async function keepAsking() {
    const socket = connect({ host: hostname, port, noDelay: true });
    let [askedAt, missing] = [0, 0];
    const ask = () => ((askedAt = performance.now()), socket.write(text(request())));
    socket.on('data', (bytes) => {
      if (missing === 0) {
        const head = bytes.toString('latin1', 0, bytes.indexOf('\r\n\r\n') + 4);
        const [, length] = /^HTTP\/1\.1 2.*content-length: (\d+)/is.exec(head) ?? [];
        if (!length) return socket.destroy(new Error(`an unexpected reply: ${bytes.toString()}`));
        missing = head.length + Number(length);
      }
      if ((missing -= bytes.length) > 0) return;
      latencies.push(performance.now() - askedAt);
      if (performance.now() - from < 1000 * seconds) ask();
      else socket.destroy();
    });
    socket.on('end', () => socket.destroy(new Error('the server closed a connection')));
    ask();
    await once(socket, 'close');
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, keepAsking));
  return summary(latencies, from);
}
