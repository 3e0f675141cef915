import type { RootDatabase } from 'lmdb';
import type { Config } from '../../../schema/config/index.js';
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

/** Each of two generations and two staging areas gets its share of the setting; the rest is the collector's slack. */
export function cacheOver({ databases, neighbours }: StoreFiles, side: Side, { cacheMegabytes }: Config): RowCache {
  const bytes = cacheMegabytes * 2 ** 20;
  const budget = { generationBytes: bytes / 8, stagedBytes: Math.min(bytes / 8, 2 ** 28) };
  return new RowCache((table) => (isSimilarityTable(table) ? neighbours : databases[side]), budget);
}
