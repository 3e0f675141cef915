import { randomUUID } from 'node:crypto';
import type { HotWindow } from '../../../schema/config/jobs.js';
import { chunksOf } from '../calls/server-calls.js';
import { SLOW_MS, type RedisConnection } from './connection.js';

const COMPLETE_KEY = 'hot:pending';

// KEYS: the ends in order, and each end's latest mark.
const MARK = `
  for i = 2, #ARGV do
    redis.call('zadd', KEYS[1], ARGV[i], ARGV[i])
    redis.call('hset', KEYS[2], ARGV[i], ARGV[1])
  end`;

const NEWEST = `
  local found = {}
  for i, at in ipairs(redis.call('zrevrangebyscore', KEYS[1], ARGV[1], '-inf', 'limit', 0, ARGV[2])) do
    found[i] = { at, redis.call('hget', KEYS[2], at) or '' }
  end
  return found`;

const CLEAR = `
  for i = 1, #ARGV, 2 do
    if (redis.call('hget', KEYS[2], ARGV[i]) or '') == ARGV[i + 1] then
      redis.call('zrem', KEYS[1], ARGV[i])
      redis.call('hdel', KEYS[2], ARGV[i])
    end
  end`;

export type Mark = [end: string, token: string];

const keysOf = ({ name }: HotWindow) => [`hot:pending:${name}:ends`, `hot:pending:${name}:marks`];

/** The windows that have changed since they were written to the index. */
export class PendingWindows {
  constructor(
    private readonly connection: RedisConnection,
    private readonly windows: readonly HotWindow[],
  ) {}

  /** Marks every window that holds one of these times. */
  async mark(times: readonly number[], windows = this.windows): Promise<void> {
    for (const window of windows) {
      for (const ends of chunksOf(endsCovering(window, times), 2000)) {
        await this.connection.script('mark', SLOW_MS, MARK, keysOf(window), [randomUUID().slice(0, 13), ...ends]);
      }
    }
  }

  newest(window: HotWindow, latestEnd: number, count: number): Promise<Mark[]> {
    return this.connection.script('pending', SLOW_MS, NEWEST, keysOf(window), [latestEnd, count]);
  }

  /** A window that was marked again meanwhile stays pending. */
  async clear(window: HotWindow, marks: Mark[]): Promise<void> {
    await this.connection.script('clear', SLOW_MS, CLEAR, keysOf(window), marks.flat());
  }

  /** Calls `markAll` if marks may be missing: Redis was flushed or restarted, or the windows were configured anew. */
  async restore(markAll: () => Promise<void>): Promise<void> {
    const [info, stored] = await this.connection.call('pending', SLOW_MS, (redis) =>
      // An access list may forbid INFO. A restart then shows only if it lost the key.
      Promise.all([redis.info('server').catch(() => ''), redis.get(COMPLETE_KEY)]),
    );
    const complete = [/run_id:(\w+)/.exec(info)?.[1], ...this.windows.map(({ name, slideMs }) => `${name}/${slideMs}`)];
    if (stored === complete.join()) return;
    await this.connection.call('pending', SLOW_MS, (redis) => redis.set(COMPLETE_KEY, 'restoring'));
    await markAll();
    await this.connection.call('pending', SLOW_MS, (redis) => redis.set(COMPLETE_KEY, complete.join(), 'XX'));
  }

  async distrust(): Promise<void> {
    await this.connection.call('pending', SLOW_MS, (redis) => redis.del(COMPLETE_KEY));
  }
}

function endsCovering({ sizeMs, slideMs }: HotWindow, times: readonly number[]): number[] {
  const ends: number[] = [];
  for (const start of Float64Array.from(new Set(times.map((time) => time - (time % slideMs)))).sort()) {
    const first = Math.max(start, ends.at(-1) ?? 0) + slideMs;
    for (let end = first; end <= start + sizeMs; end += slideMs) ends.push(end);
  }
  return ends;
}
