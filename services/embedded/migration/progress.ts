import { statfsSync } from 'node:fs';
import { logger } from '../../platform/logger.js';

const MEGABYTE = 2 ** 20;
/** What an entry takes beside its key and value: a record's header, and its share of the saved index. */
const RECORD_BYTES = 60;
const MOST_REPORTS = 20;

export type Entry = [key: Buffer, value: Buffer];

const sizeOf = ([key, value]: Entry) => RECORD_BYTES + key.length + value.length;
const megabytes = (bytes: number) => `${Math.ceil(bytes / MEGABYTE).toLocaleString('en')} MB`;

/** The size of a migration's copy, and how much of it is made. */
export class Progress {
  #totalBytes = 0;
  #doneBytes = 0;
  #shownBytes = 0;

  constructor(databases: Iterable<Entry>[]) {
    for (const entries of databases) for (const entry of entries) this.#totalBytes += sizeOf(entry);
  }

  requireRoomIn(folder: string): void {
    const { bavail, bsize } = statfsSync(folder);
    const [needed, free] = [this.#totalBytes + MEGABYTE, bavail * bsize];
    if (free < needed)
      throw new Error(`it needs ${megabytes(needed)} of free space, and the disk has ${megabytes(free)}`);
  }

  /** Passes the entries on, and logs how far the copy has got. */
  *over(entries: Iterable<Entry>): Generator<Entry> {
    const total = this.#totalBytes;
    for (const entry of entries) {
      yield entry;
      this.#doneBytes += sizeOf(entry);
      if (this.#doneBytes - this.#shownBytes < Math.max(MEGABYTE, total / MOST_REPORTS)) continue;
      this.#shownBytes = this.#doneBytes;
      logger.info(`migrating the store: ${Math.floor((100 * this.#doneBytes) / total)}% of ${megabytes(total)}`);
    }
  }
}
