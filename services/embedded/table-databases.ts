import type { RootDatabase } from 'lmdb';
import type { TableSettings } from '../ports/table-settings.js';
import { openBytes, type Bytes } from './folder.js';
import { textKey } from './keys.js';

/** The rows are on one side, and a rebuild fills the other. */
export type Side = 'rows-a' | 'rows-b';

export const TABLE_DATABASES = ['meta', 'rows-a', 'rows-b', 'con', 'con-index', 'rejections'] as const;
export type TableDatabases = Record<(typeof TABLE_DATABASES)[number], Bytes>;

export const openTableDatabases = (file: RootDatabase): TableDatabases =>
  Object.fromEntries(TABLE_DATABASES.map((name) => [name, openBytes(file, name)])) as TableDatabases;

/** Written with every checkpoint, in the same transaction as the rows and the log. */
export interface Position {
  side: Side;
  /** The last inbox entry that the rows include. */
  applied: number;
  settings: TableSettings;
}

export const POSITION_KEY = textKey('position');

export function readPosition(databases: TableDatabases): Position | undefined {
  const bytes = databases.meta.getBinary(POSITION_KEY);
  return bytes && (JSON.parse(bytes.toString()) as Position);
}
