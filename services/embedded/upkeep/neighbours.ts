import type { Database } from 'lmdb';
import { totals } from '../../../jobs/log-import/tables.js';
import { similarityTables } from '../../../jobs/similarity/tables.js';
import type { Config } from '../../../schema/config/index.js';
import { runRecompute } from '../../recompute/run.js';
import { RecomputeSchedule } from '../../recompute/schedule.js';
import { Queue } from '../../platform/turns.js';
import type { RecomputeReport } from '../../ports/stores.js';
import { storedBytes, storedRows } from '../state/bulk-tables.js';
import { isSimilarityTable } from '../state/row-cache.js';
import type { Engine } from '../engine/engine.js';
import type { StoreFiles } from '../folder/files.js';
import { committed, openJson } from '../../storage/lmdb/database.js';
import { rowKey, textKey } from '../../storage/lmdb/keys.js';

const REPORT_KEY = textKey('last-recompute');

/** The similarity tables of an embedded store: their recompute, and taking users out of them. */
export class Neighbours {
  readonly schedule: RecomputeSchedule;
  /** A recompute takes its turn here with whatever must not overlap it. */
  readonly turns = new Queue();
  readonly #reports: Database<RecomputeReport, Buffer>;

  constructor(
    private readonly files: StoreFiles,
    private readonly engine: Engine,
    private readonly config: Config,
  ) {
    this.#reports = openJson(files.similarity, 'reports');
    this.schedule = new RecomputeSchedule({
      every: config.recomputeEvery,
      work: (signal) => this.turns.run(() => this.#recompute(signal)),
      events: async () => engine.rows.get(totals, 0).events,
      last: this.#reports.get(REPORT_KEY),
    });
  }

  /** In a turn. Removes the users' own lists, and their places in others'. */
  async removeUsers(userIds: string[]): Promise<void> {
    const { neighbours } = this.files;
    const erased = new Set(userIds);
    const spellings = userIds.map((id) => Buffer.from(JSON.stringify(id)));
    for (const table of [similarityTables.ux, similarityTables.us, similarityTables.ui]) {
      const changed: [Buffer, Buffer | undefined][] = [];
      for await (const rows of storedRows(neighbours, table)) {
        for (const [key, bytes] of rows) {
          if (!erased.has(key) && !spellings.some((spelling) => bytes.includes(spelling))) continue;
          const row = table.decode(bytes);
          row.keep((id) => !erased.has(id));
          changed.push([rowKey(table.name, key), row.size && !erased.has(key) ? storedBytes(table, row) : undefined]);
        }
      }
      const writes = () =>
        changed.forEach(([key, bytes]) => void (bytes ? neighbours.put(key, bytes) : neighbours.remove(key)));
      await committed(neighbours.batch(writes));
    }
    this.readAfresh();
  }

  async #recompute(signal: AbortSignal): Promise<RecomputeReport> {
    const { engine } = this;
    const { events } = engine.rows.get(totals, 0);
    await engine.checkpoint();
    try {
      const report = { ...(await runRecompute(this.config, signal)), events };
      await committed(this.#reports.put(REPORT_KEY, report));
      return report;
    } finally {
      this.readAfresh();
    }
  }

  readAfresh(): void {
    this.files.similarity.resetReadTxn();
    this.engine.rows.forget(isSimilarityTable);
  }
}
