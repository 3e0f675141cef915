import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { copyFile, open } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { FreshetError, messageOf } from '../../schema/errors.js';
import type { StoreFiles } from './files.js';
import {
  checkFormat,
  filePath,
  makeWritable,
  openFile,
  openJson,
  RESTORING_FILE,
  STAMP_FILE,
  writeStamp,
} from './folder.js';
import { claimStore } from './ownership.js';
import { dropPending } from './pending-checkpoint.js';

/** The inbox is left out: a checkpoint comes first, and the tables hold all that it held. */
const BACKED_UP = ['tables', 'catalogue', 'similarity'] as const;
const UNFINISHED_FILE = 'backing-up';

/** Each file is copied from one snapshot, without its free pages. The stamp comes last and marks the copy as whole. */
export async function backUp(files: StoreFiles, folder: string): Promise<void> {
  makeWritable(folder);
  if (readdirSync(folder).length && !existsSync(join(folder, UNFINISHED_FILE))) {
    throw new FreshetError(`${folder} is not empty: name a new folder for the backup`);
  }
  try {
    writeFileSync(join(folder, UNFINISHED_FILE), '');
    for (const file of BACKED_UP) {
      rmSync(filePath(folder, file), { force: true });
      await files[file].backup(filePath(folder, file), true);
      await sync(filePath(folder, file));
    }
  } catch (error) {
    throw new FreshetError(`cannot write the backup to ${folder}: ${messageOf(error)}`);
  }
  writeStamp(folder);
  rmSync(join(folder, UNFINISHED_FILE));
}

export async function restore(backup: string, folder: string, overwrite: boolean): Promise<void> {
  if (resolve(backup) === resolve(folder)) throw new FreshetError('the backup and the store are the same folder');
  if (![join(backup, STAMP_FILE), ...BACKED_UP.map((file) => filePath(backup, file))].every(existsSync)) {
    throw new FreshetError(`${backup} is not a whole backup of a Freshet store`);
  }
  checkFormat(backup);
  makeWritable(folder);
  const marker = join(folder, RESTORING_FILE);
  if (existsSync(filePath(folder, 'tables')) && !existsSync(marker) && !overwrite) {
    throw new FreshetError(`${folder} already holds a store: add --force to overwrite it`);
  }

  const inbox = openFile(folder, 'inbox');
  const claim = await claimStore(folder, inbox, 'command');
  try {
    if (claim.owner)
      throw new FreshetError(`process ${claim.owner.pid} is using the store in ${folder}: stop it first`);
    claim.server.on('connection', (socket) => socket.destroy());
    writeFileSync(marker, '', { flush: true });
    dropPending(folder);
    for (const name of ['entries', 'upkeep']) openJson(inbox, name).clearSync();
    for (const file of BACKED_UP) {
      rmSync(`${filePath(folder, file)}-lock`, { force: true });
      await copyFile(filePath(backup, file), filePath(folder, file));
      await sync(filePath(folder, file));
    }
    writeStamp(folder);
    rmSync(marker);
  } finally {
    if (claim.owner) claim.socket.destroy();
    else claim.server.close();
    await inbox.close();
  }
}

async function sync(path: string): Promise<void> {
  const file = await open(path, 'r+');
  await file.sync().finally(() => file.close());
}
