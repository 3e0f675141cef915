import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { MINUTE_MS } from '../../schema/time.js';
import { logger } from '../../services/platform/logger.js';
import { RecomputeSchedule } from '../../services/recompute/schedule.js';

const { level } = logger;
beforeEach(() => {
  vi.useFakeTimers({ now: 0 });
  logger.level = 'silent';
});
afterEach(() => {
  vi.useRealTimers();
  logger.level = level;
});

const pass = (minutes) => vi.advanceTimersByTimeAsync(minutes * MINUTE_MS);

/** A started schedule whose runs take `minutes`. `shop.starts` has the minute at which each began. */
function scheduled({ minutes = 1, every = { text: '15m', ms: 15 * MINUTE_MS }, last = undefined } = {}) {
  const shop = { events: 1, starts: [], fault: undefined };
  const work = (signal) =>
    new Promise((resolve, reject) => {
      const report = { startedAt: Date.now(), tookMs: minutes * MINUTE_MS, events: shop.events, tables: [] };
      shop.starts.push(Date.now() / MINUTE_MS);
      signal.addEventListener('abort', () => reject(signal.reason));
      setTimeout(() => (shop.fault ? reject(shop.fault) : resolve(report)), report.tookMs);
    });
  const schedule = new RecomputeSchedule({ every, work, events: async () => shop.events, last });
  schedule.start();
  return { shop, schedule };
}

test('runs on schedule only when there are new events', async () => {
  const { shop } = scheduled();
  await pass(50);
  shop.events++;
  await pass(100);
  expect(shop.starts).toEqual([15, 60]);
});

test('never takes more than a tenth of the time', async () => {
  const { shop } = scheduled({ minutes: 4 });
  setInterval(() => shop.events++, MINUTE_MS);
  await pass(100);
  expect(shop.starts).toEqual([15, 55, 95]);
});

test('goes by the last run before a restart', async () => {
  const { shop } = scheduled({ last: { startedAt: -10 * MINUTE_MS, tookMs: 3 * MINUTE_MS, events: 0, tables: [] } });
  await pass(30);
  expect(shop.starts).toEqual([20]);
});

test.each([['never'], [{ text: '90d', ms: 90 * 1440 * MINUTE_MS }]])(
  'does not run early when set to %j',
  async (every) => {
    const { shop } = scheduled({ every });
    await pass(60 * 1440);
    expect(shop.starts).toEqual([]);
  },
);

test('requests during a run share the next, which sees their events', async () => {
  const { shop, schedule } = scheduled();
  const first = schedule.run();
  shop.events = 2;
  const later = [schedule.run(), schedule.run()];
  expect(await schedule.state()).toMatchObject({ running: true });
  await pass(5);
  expect((await Promise.all([first, ...later])).map(({ events }) => events)).toEqual([1, 2, 2]);
  expect(shop.starts).toEqual([0, 1]);
  expect(await schedule.state()).toMatchObject({ running: false, last: { events: 2 } });
});

test('a failed run is shown, and tried again', async () => {
  const { shop, schedule } = scheduled();
  shop.fault = new Error('the disk is full');
  await pass(20);
  expect(await schedule.state()).toEqual({ running: false, error: 'the disk is full' });
  shop.fault = undefined;
  await pass(20);
  expect(await schedule.state()).toEqual({ running: false, last: expect.objectContaining({ events: 1 }) });
});

test('stopping abandons the run in hand and those that wait', async () => {
  const { shop, schedule } = scheduled();
  const outcomes = Promise.allSettled([schedule.run(), schedule.run()]);
  await schedule.stop();
  await pass(60);
  for (const { reason } of await outcomes) expect(reason.message).toMatch(/stopping/);
  expect(shop.starts).toEqual([0]);
});
