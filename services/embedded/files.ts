import type { RootDatabase } from 'lmdb';
import type { Config } from '../../schema/config/index.js';
import { isSimilarityTable } from './bulk-tables.js';
import { openBytes, openFile, type Bytes } from './folder.js';
import { RowCache } from './row-cache.js';
import { openTableDatabases, type Side, type TableDatabases } from './table-databases.js';

export interface StoreFiles {
  folder: string;
  inbox: RootDatabase;
  catalogue: RootDatabase;
  tables: RootDatabase;
  similarity: RootDatabase;
  databases: TableDatabases;
  /** The rows of the five similarity tables. */
  neighbours: Bytes;
}

export function openFiles(folder: string, inbox: RootDatabase): StoreFiles {
  const catalogue = openFile(folder, 'catalogue');
  const tables = openFile(folder, 'tables');
  const similarity = openFile(folder, 'similarity');
  const databases = openTableDatabases(tables);
  return { folder, inbox, catalogue, tables, similarity, databases, neighbours: openBytes(similarity, 'neighbours') };
}

export async function closeFiles({ catalogue, tables, similarity, inbox }: StoreFiles): Promise<void> {
  for (const file of [catalogue, tables, similarity, inbox]) await file.close();
}

/** The shares of `cacheMegabytes` for a cache's first generation, for each later one, and for each of its two staging areas. */
const SHARES = {
  /** The rest is the collector's slack. */
  usual: { first: 1 / 8, generation: 1 / 8, staged: 1 / 8 },
  /** Grouped events finish with a row before they go on to the next, so few rows need to be objects. */
  grouped: { first: 1 / 64, generation: 1 / 64, staged: 1 / 3 },
  /** The ranker may want any product's row at any time. */
  scattered: { first: 2 / 5, generation: 1 / 4, staged: 1 / 4 },
};

export function cacheOver(files: StoreFiles, side: Side, config: Config, use: keyof typeof SHARES = 'usual'): RowCache {
  const bytes = config.cacheMegabytes * 2 ** 20;
  const { first, generation, staged } = SHARES[use];
  const budget = {
    generationBytes: bytes * generation,
    firstGenerationBytes: bytes * first,
    stagedBytes: Math.min(bytes * staged, 2 ** 28),
    isShared: use !== 'usual',
  };
  return new RowCache((table) => (isSimilarityTable(table) ? files.neighbours : files.databases[side]), budget);
}
