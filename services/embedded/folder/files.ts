import { join } from 'node:path';
import type { RootDatabase } from 'lmdb';
import { openBytes, openLmdb, type Bytes } from '../../storage/lmdb/database.js';

/** Each LMDB file has its own writer, so none holds up another. `inbox` is the write-ahead log; `tables` is of format 1. */
export type LmdbFile = 'inbox' | 'catalogue' | 'similarity' | 'tables';

export const lmdbPath = (folder: string, file: LmdbFile): string => join(folder, `${file}.mdb`);
export const openFile = (folder: string, file: LmdbFile): RootDatabase => openLmdb(lmdbPath(folder, file));

export interface StoreFiles {
  folder: string;
  catalogue: RootDatabase;
  similarity: RootDatabase;
  /** The rows of the five similarity tables. */
  neighbours: Bytes;
  close(): Promise<void>;
}

export function openFiles(folder: string): StoreFiles {
  const [catalogue, similarity] = [openFile(folder, 'catalogue'), openFile(folder, 'similarity')];
  const close = () => catalogue.close().then(() => similarity.close());
  return { folder, catalogue, similarity, neighbours: openBytes(similarity, 'neighbours'), close };
}
