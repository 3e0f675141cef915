import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Rows } from '../../../jobs/rows/rows.js';
import { logger } from '../../platform/logger.js';
import { jobErrors } from '../../platform/metrics.js';
import { JobError, type RowCache } from './row-cache.js';

interface Work<Item, Result> {
  job: string;
  run(items: Item[], rows: Rows): Result;
  /** The single records of an item that may hold several. */
  split?(item: Item): Item[];
  /** Takes the place of `run` for a record on which it throws. */
  skip(record: Item, error: unknown, rows: Rows): Result;
}

/**
 * Applies the items in order, halving any run of them on which the job throws until the record stands alone. The cuts
 * depend only on the items and the stored rows, so a batch that is run again skips the same records.
 */
export function bisect<Item, Result>(cache: RowCache, all: Item[], work: Work<Item, Result>): Promise<Result[]> {
  const { job, run, split, skip } = work;
  async function apply(items: Item[]): Promise<Result[]> {
    try {
      return [await cache.apply((rows) => run(items, rows))];
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
      if (items === all) {
        jobErrors.inc({ job });
        logger.error({ job, err: error.cause }, 'the job threw, and goes on without the records at fault');
      }
      // A batch may hold thousands of bad records, and heartbeats must go on meanwhile.
      await nextTurn();
      const parts = split && items.length === 1 ? split(items[0]!) : items;
      if (parts.length < 2) return cache.apply((rows) => parts.map((record) => skip(record, error.cause, rows)));
      const half = parts.length >> 1;
      return (await apply(parts.slice(0, half))).concat(await apply(parts.slice(half)));
    }
  }
  return apply(all);
}
