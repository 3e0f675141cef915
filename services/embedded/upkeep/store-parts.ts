import type { RootDatabase } from 'lmdb';
import { HotRanking } from '../../../jobs/hot-list/ranking.js';
import type { Config } from '../../../schema/config/index.js';
import { EmbeddedCatalogue } from '../catalogue/catalogue.js';
import { CatalogueEnricher } from '../catalogue/enricher.js';
import { Engine } from '../engine/engine.js';
import { EmbeddedIntake } from '../engine/intake.js';
import { LogReader } from '../event-log/log-reader.js';
import { openFiles } from '../folder/files.js';
import { Neighbours } from './neighbours.js';

/** The pieces of an open embedded store, for the upkeep that needs several of them. */
export type StoreParts = ReturnType<typeof openParts>;

export function openParts(config: Config, walFile: RootDatabase, isService: boolean) {
  const files = openFiles(config.data);
  const catalogue = new EmbeddedCatalogue(files.catalogue);
  const engine = new Engine(files, walFile, config);
  const enricher = new CatalogueEnricher(catalogue, config);
  const intake = new EmbeddedIntake(engine, enricher, isService);
  const neighbours = new Neighbours(files, engine, config);
  const log = new LogReader(engine.log);
  return { config, files, walFile, catalogue, engine, enricher, intake, neighbours, log, ranking: new HotRanking() };
}
