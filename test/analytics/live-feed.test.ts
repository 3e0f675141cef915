import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { HEARTBEAT_MS } from '../../schema/api/analytics-live.js';
import { UnavailableError } from '../../schema/errors.js';
import { LiveFeed, TICK_MS } from '../../services/analytics/live-feed.js';
import { logger } from '../../services/platform/logger.js';

let feed, state, computed;

beforeEach(() => {
  logger.level = 'silent';
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'Date'] });
  [state, computed] = [1, 0];
  feed = new LiveFeed(async () => {
    computed++;
    if (state instanceof Error) throw state;
    return state;
  }, 2);
});

afterEach(async () => {
  await feed.close();
  vi.useRealTimers();
});

const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
const received = (stream) =>
  [...String(stream.read()).matchAll(/event: (.*)\ndata: (.*)\n\n/g)].map(([, ...parts]) => parts.join(' '));

it('makes each snapshot once for all viewers, and none for nobody', async () => {
  await pass(10 * TICK_MS);
  expect(computed).toBe(0);
  const viewers = [feed.join(), feed.join()];
  await pass(3 * TICK_MS);
  expect(computed).toBe(4);
  for (const viewer of viewers) viewer.destroy();
  await pass(10 * TICK_MS);
  expect(computed).toBe(4);
});

it('sends changes, heartbeats in between, and a fault until the store is back', async () => {
  const viewer = feed.join();
  await pass(HEARTBEAT_MS + TICK_MS);
  for (state of [2, new UnavailableError('Redis', 'down'), 2]) await pass(2 * TICK_MS);
  const fault = 'fault {"detail":"Redis is unavailable: down"}';
  expect(received(viewer)).toEqual(['snapshot 1', 'heartbeat {}', 'snapshot 2', fault, 'snapshot 2']);
});

it('holds little for a viewer that does not read, and brings it up to date when it does', async () => {
  const viewer = feed.join();
  for (let i = 0; i < 100; i++) {
    state = `${'x'.repeat(20_000)}${i}`;
    await pass(TICK_MS);
  }
  expect(viewer.readableLength + viewer.writableLength).toBeLessThan(200_000);
  let text = '';
  viewer.on('data', (chunk) => (text += chunk));
  await pass(2 * TICK_MS);
  expect(text).toMatch(/x99"\n\n$/);
});

it('refuses a viewer past its cap, until one leaves, and everyone once closed', async () => {
  const first = feed.join();
  const second = feed.join().resume();
  expect(feed.join()).toBeUndefined();
  first.destroy();
  await pass(TICK_MS);
  expect(feed.join()).toBeDefined();
  await feed.close();
  expect([second.writableEnded, feed.join()]).toEqual([true, undefined]);
});
