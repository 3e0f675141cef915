import { readFileSync } from 'node:fs';
import type { Config } from '../../../schema/config/index.js';
import { FreshetError, messageOf, UnavailableError, UsageError } from '../../../schema/errors.js';
import { storeSeconds } from '../../platform/metrics.js';
import { Queue } from '../../platform/turns.js';
import type { StoreHealth } from '../../ports/stores.js';

/** The settings that the MySQL, Redis and Elasticsearch adapters read. */
export type ServerSettings = Pick<Config, 'redisUrl' | 'mysqlUrl' | 'elasticsearchUrl' | 'prefix' | 'tlsCaFile'>;

export function readCertificateAuthority(tlsCaFile: string | undefined): Buffer | undefined {
  try {
    return tlsCaFile ? readFileSync(tlsCaFile) : undefined;
  } catch (error) {
    throw new UsageError(`tlsCaFile cannot be read: ${messageOf(error)}`);
  }
}

/** Times one call to a server. Any failure but our own errors, and silence past the deadline, is UnavailableError. */
export async function callServer<Result>(
  store: string,
  call: string,
  deadlineMs: number,
  work: () => Promise<Result>,
): Promise<Result> {
  const stopClock = storeSeconds.startTimer({ store, call });
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<Result>((resolve, reject) => {
      const giveUp = () => reject(new UnavailableError(store, `no answer within ${deadlineMs} ms`));
      // After a busy spell timers fire before sockets are read: the extra turn lets an answer that has come win.
      timer = setTimeout(() => setImmediate(giveUp), deadlineMs);
      work().then(resolve, reject);
    });
  } catch (error) {
    if (error instanceof FreshetError) throw error;
    const detail = messageOf(error) || ((error as NodeJS.ErrnoException).code ?? 'the connection failed');
    throw new UnavailableError(store, detail, { cause: error });
  } finally {
    clearTimeout(timer);
    stopClock();
  }
}

export const healthOf = (store: string, check: Promise<unknown>): Promise<StoreHealth> =>
  check.then(
    () => ({ store }),
    (error: unknown) => ({ store, fault: messageOf(error) }),
  );

/** Callers share runs of `work`, one at a time, and each gets a run that began after its call. */
export function shareRuns<Result>(work: () => Promise<Result>): () => Promise<Result> {
  const runs = new Queue();
  let next: Promise<Result> | undefined;
  return () =>
    (next ??= runs.run(() => {
      next = undefined;
      return work();
    }));
}

export function* chunksOf<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
