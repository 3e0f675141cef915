import type { RootDatabase } from 'lmdb';
import type { RowReader } from '../../../jobs/rows/rows.js';
import type { Config } from '../../../schema/config/index.js';
import { inTurns } from '../../platform/turns.js';
import type { Stores } from '../../ports/stores.js';
import { tableSettings } from '../../ports/table-settings.js';
import { readCells } from '../state/cells.js';
import type { Neighbours } from '../upkeep/neighbours.js';
import { openParts } from '../upkeep/store-parts.js';
import { EmbeddedUpkeep } from '../upkeep/upkeep.js';
import { liveOver } from './reader.js';

export type OwnedStores = Stores & { upkeep: EmbeddedUpkeep; neighbours: Neighbours };

/** The stores of a folder that this process owns. Only a service does scheduled work. */
export function assembleStores(config: Config, walFile: RootDatabase, isService: boolean): OwnedStores {
  const wantedSettings = tableSettings(config);
  const parts = openParts(config, walFile, isService);
  const { files, catalogue, engine, intake, neighbours, log, ranking } = parts;
  const upkeep = new EmbeddedUpkeep(parts, wantedSettings);
  if (isService) {
    catalogue.lastView();
    neighbours.schedule.start();
    upkeep.start();
  }

  async function read<Result>(compute: (rows: RowReader) => Result): Promise<Result> {
    // Reading fills the cache too.
    engine.rows.trim();
    return compute(engine.rows);
  }

  return {
    mode: 'embedded',
    intake,
    catalogue,
    log,
    upkeep,
    neighbours,
    recompute: neighbours.schedule,
    tables: {
      read,
      async cells({ name }, key, page) {
        // On a full disk, what is stored can still be read.
        await engine.turns.run(() => inTurns(engine.topology.storeCells(name, key))).catch(() => undefined);
        return readCells(engine.rows.store, name, key, page);
      },
    },
    live: liveOver(read, ranking),
    health: async () => [{ store: 'embedded', fault: engine.fault?.message ?? engine.wal.fault }],
    async close() {
      await upkeep.stop();
      await neighbours.schedule.stop();
      await intake.submitted();
      await engine.close();
      await files.close();
      await walFile.close();
    },
  };
}
