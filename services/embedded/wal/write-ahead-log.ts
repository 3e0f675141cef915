import type { Database, RootDatabase } from 'lmdb';
import type { ProductEnrichment, UserEnrichment } from '../../../jobs/job.js';
import { messageOf } from '../../../schema/errors.js';
import { fromStored, toStored, type StoredSubmission, type Submission } from '../../../schema/submission.js';
import { storeSeconds } from '../../platform/metrics.js';
import { committed, openJson } from '../../storage/lmdb/database.js';
import { keyNumber, numberKey } from '../../storage/lmdb/keys.js';

const FAULT_LAPSES_MS = 5000;

/** Submissions that shared one sync, with the catalogue as it stood, so that a replay gives the same rows. */
export interface WalEntry<Form = Submission> {
  submissions: Form[];
  products: [string, ProductEnrichment][];
  users: [string, UserEnrichment][];
  currency?: string;
}

/** What was acknowledged since the last checkpoint. After a crash it is applied again. */
export class WriteAheadLog {
  readonly #entries: Database<WalEntry<StoredSubmission>, Buffer>;
  #last: number;
  #trimmed = 0;
  #failure: { fault: string; at: number } | undefined;

  constructor(file: RootDatabase, applied: number) {
    this.#entries = openJson(file, 'entries');
    const [newest] = this.#entries.getKeys({ reverse: true, limit: 1 });
    this.#last = Math.max(applied, newest ? keyNumber(newest) : 0);
  }

  /** Why a recent append failed. It lapses, since a balancer sends no events to a service that is not ready. */
  get fault(): string | undefined {
    return this.#failure && Date.now() - this.#failure.at < FAULT_LAPSES_MS ? this.#failure.fault : undefined;
  }

  /** Resolves with the entry's number once it is on disk. */
  async append(entry: WalEntry): Promise<number> {
    const number = ++this.#last;
    const stopTimer = storeSeconds.startTimer({ store: 'embedded', call: 'append' });
    try {
      await committed(this.#entries.put(numberKey(number), { ...entry, submissions: entry.submissions.map(toStored) }));
    } catch (error) {
      this.#failure = { fault: messageOf(error), at: Date.now() };
      throw error;
    }
    this.#failure = undefined;
    stopTimer();
    return number;
  }

  *after(applied: number): Generator<[number, WalEntry]> {
    for (const { key, value } of this.#entries.getRange({ start: numberKey(applied + 1) }))
      yield [keyNumber(key), { ...value, submissions: value.submissions.map(fromStored) }];
  }

  /** Drops what a checkpoint has made safe. */
  async trim(applied: number): Promise<void> {
    if (applied <= this.#trimmed) return;
    const keys = [...this.#entries.getKeys({ end: numberKey(applied + 1) }).map(keyNumber)];
    await committed(this.#entries.batch(() => keys.forEach((number) => void this.#entries.remove(numberKey(number)))));
    this.#trimmed = applied;
  }
}
