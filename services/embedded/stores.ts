import type { RootDatabase } from 'lmdb';
import { HotRanking } from '../../jobs/hot-list/ranking.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import type { Config } from '../../schema/config/index.js';
import { UnavailableError } from '../../schema/errors.js';
import type { Stores } from '../ports/stores.js';
import { tableSettings } from '../ports/table-settings.js';
import { EmbeddedCatalogue } from './catalogue.js';
import { readCells } from './cells.js';
import { Engine } from './engine.js';
import { CatalogueFacts } from './facts.js';
import { closeFiles, openFiles } from './files.js';
import { EmbeddedIntake } from './intake.js';
import { liveOver } from './live.js';
import { LogReader } from './log-reader.js';
import { Neighbours } from './neighbours.js';
import { EmbeddedUpkeep } from './upkeep.js';

export type EmbeddedStores = Stores & { upkeep: EmbeddedUpkeep; neighbours: Neighbours };

/** The stores of a folder that this process owns. Only a service does scheduled work. */
export function assembleStores(config: Config, inbox: RootDatabase, isService: boolean): EmbeddedStores {
  const wantedSettings = tableSettings(config);
  const files = openFiles(config.data, inbox);
  const catalogue = new EmbeddedCatalogue(files.catalogue);
  const engine = new Engine(files, config);
  const facts = new CatalogueFacts(catalogue, config);
  const intake = new EmbeddedIntake(engine, facts, isService);
  const neighbours = new Neighbours(files, engine, config);
  const ranking = new HotRanking();

  /** On a full disk, what is stored can still be read. */
  async function catchUp(): Promise<void> {
    await engine.turns
      .run(() => engine.checkpoint())
      .catch((error: unknown) => {
        if (!(error instanceof UnavailableError)) throw error;
      });
  }
  async function read<Result>(compute: (rows: RowReader) => Result): Promise<Result> {
    // Reading fills the cache too.
    if (engine.rows.needsTrim) void engine.turns.run(() => engine.rows.trim());
    return compute(engine.rows);
  }

  const log = new LogReader(files.databases, catchUp);
  const parts = { config, files, catalogue, engine, facts, intake, neighbours, log, ranking };
  const upkeep = new EmbeddedUpkeep(parts, wantedSettings);
  if (isService) {
    neighbours.schedule.start();
    upkeep.start();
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
      async cells(table, key, page) {
        await catchUp();
        return readCells(files.databases[engine.side], table.name, key, page);
      },
    },
    live: liveOver(read, ranking),
    health: async () => [{ store: 'embedded', fault: engine.writer.fault?.message ?? engine.inbox.fault }],
    async close() {
      await upkeep.stop();
      await neighbours.schedule.stop();
      await intake.submitted().catch(() => undefined);
      await engine.close();
      await closeFiles(files);
    },
  };
}
