import { isDeepStrictEqual } from 'node:util';
import type { Config } from '../../../schema/config/index.js';
import { FreshetError, quote } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { holdToStoredSettings, type TableSettings } from '../../ports/table-settings.js';
import { HbaseAdmin } from '../../storage/hbase/admin.js';
import type { Hbase } from '../../storage/hbase/client.js';
import { LASTING, STATE, VALUE } from '../../storage/hbase/layout.js';
import { shareRuns } from '../../storage/calls/server-calls.js';

/** Goes up when the layout of any table or topic changes. Rows and records of format 1 are read as they are. */
export const FORMAT = 2;

/** Every process learns of a rebuild within this time. */
export const MANIFEST_AGE_MS = 1000;

const PLACE = { row: 'stamp', family: LASTING };

/** What the stored tables are, and what they were built with. */
export interface Manifest {
  format: number;
  generation: number;
  /** The highest generation that a rebuild has begun. */
  begun: number;
  /** How many partitions users and products are spread over. */
  partitions: number;
  settings: TableSettings;
  /** Earlier generation → for each partition, its last batch in `con` that counts. The next generation redid the rest. */
  lastBatches: Record<number, number[]>;
  /** log-import rests until this time, while a rebuild changes the number of partitions. */
  pausedUntil?: number;
}

/** Reads the manifest, and keeps its settings in force in the config. */
export class ManifestRow {
  last: Manifest | undefined;
  #readAt = -Infinity;

  constructor(
    private readonly hbase: Hbase,
    private readonly config: Config,
  ) {}

  async current(): Promise<Manifest> {
    return performance.now() - this.#readAt < MANIFEST_AGE_MS ? this.last! : this.read();
  }

  readonly read = shareRuns(async (): Promise<Manifest> => {
    const askedAt = performance.now();
    const manifest = await this.#stored();
    if (!manifest)
      throw new FreshetError(`the cluster has no shop with the prefix ${quote(this.config.prefix)}: run freshet setup`);
    if (manifest.format > FORMAT) {
      throw new FreshetError(
        `the cluster's data has format ${manifest.format}, and this Freshet reads ${FORMAT}: upgrade it`,
      );
    }
    if (!this.last) holdToStoredSettings(this.config, manifest.settings);
    else if (!isDeepStrictEqual(manifest.settings, this.last.settings)) Object.assign(this.config, manifest.settings);
    this.#readAt = askedAt;
    return (this.last = manifest);
  });

  /** Upgrades an older format first, so that a Freshet which could misread the new rows refuses the cluster. */
  async forWriting(): Promise<Manifest> {
    for (let manifest = await this.current(); ; manifest = await this.read()) {
      if (manifest.format === FORMAT) return manifest;
      if (await this.replace(manifest, { ...manifest, format: FORMAT }))
        logger.info(`the cluster is upgraded from format ${manifest.format} to ${FORMAT}: an older Freshet refuses it`);
    }
  }

  /** False when the stored manifest is no longer `before`. */
  replace(before: Manifest | undefined, after: Manifest): Promise<boolean> {
    const put = { ...PLACE, cells: [[VALUE, JSON.stringify(after)] as [string, string]] };
    return this.hbase.table(STATE).compareAndPut(before && JSON.stringify(before), put);
  }

  async #stored(): Promise<Manifest | undefined> {
    try {
      const [cells] = await this.hbase.table(STATE).get([PLACE]);
      return cells![0] && (JSON.parse(cells![0].value.toString()) as Manifest);
    } catch (error) {
      const mayBeMissing = !this.last && (error as Error).message.includes(this.hbase.prefix + STATE);
      if (mayBeMissing && !(await new HbaseAdmin(this.hbase).isSetUp())) return undefined;
      throw error;
    }
  }
}
