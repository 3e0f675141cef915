import type { RootDatabase } from 'lmdb';
import type { HotRanking } from '../../../jobs/hot-list/ranking.js';
import type { Config } from '../../../schema/config/index.js';
import type { EmbeddedCatalogue } from '../catalogue/catalogue.js';
import type { Engine } from '../engine/engine.js';
import type { CatalogueEnricher } from '../catalogue/enricher.js';
import type { StoreFiles } from '../folder/files.js';
import type { EmbeddedIntake } from '../engine/intake.js';
import type { LogReader } from '../event-log/log-reader.js';
import type { Neighbours } from './neighbours.js';

/** The pieces of an open embedded store, for the upkeep that needs several of them. */
export interface StoreParts {
  config: Config;
  files: StoreFiles;
  walFile: RootDatabase;
  catalogue: EmbeddedCatalogue;
  engine: Engine;
  enricher: CatalogueEnricher;
  intake: EmbeddedIntake;
  neighbours: Neighbours;
  log: LogReader;
  ranking: HotRanking;
}
