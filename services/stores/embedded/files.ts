import type { RootDatabase } from 'lmdb';
import { openBytes, openFile, type Bytes } from './folder.js';
import { openTableDatabases, type TableDatabases } from './table-databases.js';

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
