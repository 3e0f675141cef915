import type { HotRanking } from '../../jobs/hot-list/ranking.js';
import type { Config } from '../../schema/config/index.js';
import type { EmbeddedCatalogue } from './catalogue.js';
import type { Engine } from './engine.js';
import type { CatalogueFacts } from './facts.js';
import type { StoreFiles } from './files.js';
import type { EmbeddedIntake } from './intake.js';
import type { LogReader } from './log-reader.js';
import type { Neighbours } from './neighbours.js';

/** The pieces of an open embedded store, for the upkeep that needs several of them. */
export interface StoreParts {
  config: Config;
  files: StoreFiles;
  catalogue: EmbeddedCatalogue;
  engine: Engine;
  facts: CatalogueFacts;
  intake: EmbeddedIntake;
  neighbours: Neighbours;
  log: LogReader;
  ranking: HotRanking;
}
