import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { FreshetError, messageOf } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { atOnce } from '../../platform/turns.js';
import type { TableSettings } from '../../ports/table-settings.js';
import { borrow, openBytes } from '../../storage/lmdb/database.js';
import { keyNumber, textKey } from '../../storage/lmdb/keys.js';
import type { StoredRow } from '../../storage/segments/segment-store.js';
import { compress } from '../event-log/block.js';
import { LogStore } from '../event-log/log-store.js';
import { closeStores, commitCheckpoint, emptyStores, LOG_FOLDER, stateFolder } from '../folder/checkpoint.js';
import { lmdbPath, openFile } from '../folder/files.js';
import { writeManifest } from '../folder/format.js';
import { CellBuffer, type Run } from '../state/cells.js';
import { PENDING_FILE, readPending } from './pending-checkpoint.js';
import { Progress, type Entry } from './progress.js';

// Format 1 has the log and the jobs' rows in tables.mdb. They are copied to segments, and the manifest changes only once
// the copy is on disk. Until then nothing of format 1 is touched, so a migration that is cut short starts again.

const LOG_TABLES = { con: 'blocks', 'con-index': 'summaries', rejections: 'rejections' } as const;

export async function migrateFromFormat1(folder: string): Promise<void> {
  const removeCopy = () =>
    [join(folder, LOG_FOLDER), stateFolder(folder, 0)].forEach((path) =>
      rmSync(path, { recursive: true, force: true }),
    );
  logger.info('migrating the store to format 2');
  const file = openFile(folder, 'tables');
  let stores: ReturnType<typeof emptyStores> | undefined;
  try {
    removeCopy();
    const pending = readPending(folder);
    /** An import's last checkpoint may lie in a file of its own, and wins over the database. */
    function* entriesOf(name: string): Generator<Entry> {
      const newer = pending.entries.get(name) ?? new Map<string, Buffer>();
      for (const { key, value } of pending.cleared.includes(name) ? [] : openBytes(file, name).getRange()) {
        if (!newer.size || !newer.has(key.toString('latin1'))) yield [key, value];
      }
      for (const [key, value] of newer) if (value.length) yield [Buffer.from(key, 'latin1'), value];
    }
    const stored = pending.entries.get('meta')?.get('position') ?? borrow(openBytes(file, 'meta'), textKey('position'));
    const {
      side = 'rows-a',
      applied = 0,
      settings,
    } = JSON.parse(stored?.toString() ?? '{}') as { side?: string; applied?: number; settings?: TableSettings };
    const progress = new Progress([side, ...Object.keys(LOG_TABLES)].map(entriesOf));
    progress.requireRoomIn(folder);

    stores = emptyStores(folder, { generation: 0, applied, settings });
    const log = new LogStore(stores.log);
    for (const [name, table] of Object.entries(LOG_TABLES)) {
      for (const [key, value] of progress.over(entriesOf(name))) {
        log.put(table, keyNumber(key), table === 'blocks' ? compress(value) : value);
        if (keyNumber(key) % 256 === 0) log.flush();
      }
    }
    log.flush();
    const cells = new CellBuffer(stores.state);
    atOnce(stores.state.fill(rowsOf(progress.over(entriesOf(side)), cells)));
    for (const cell of pending.cells()) cells.set(...cell);
    cells.keep();
    atOnce(cells.write());
    await commitCheckpoint(folder, stores);
  } catch (error) {
    removeCopy();
    throw new FreshetError(
      `cannot migrate the store in ${folder} to format 2, so it is as it was: ${messageOf(error)}`,
    );
  } finally {
    if (stores) closeStores(stores);
    await file.close();
  }
  await writeManifest(folder);
  logger.info('the store is migrated');
}

export function removeFormat1(folder: string): void {
  const tables = lmdbPath(folder, 'tables');
  for (const path of [tables, `${tables}-lock`, join(folder, PENDING_FILE), join(folder, 'checkpoint.draft')])
    rmSync(path, { force: true });
}

/** A key is a table's name, a colon and the row's key. A run of p_history adds a byte 0xff and its least column. */
function* rowsOf(entries: Iterable<Entry>, cells: CellBuffer): Generator<StoredRow> {
  let runs = 0;
  for (const [name, value] of entries) {
    const colon = name.indexOf(':');
    const table = name.toString('utf8', 0, colon);
    if (table !== 'p_history') {
      yield [table, name.subarray(colon + 1), value];
      continue;
    }
    const key = name.toString('utf8', colon + 1, name.indexOf(0xff));
    const [columns, counts] = JSON.parse(value.toString()) as Run;
    columns.forEach((column, i) => cells.set(table, key, column, counts[i]!));
    cells.keep();
    if (++runs % 256 === 0) atOnce(cells.write());
  }
}
