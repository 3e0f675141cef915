import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { FreshetError, messageOf } from '../../../schema/errors.js';
import { sync } from '../../platform/durable-files.js';
import { inTurns } from '../../platform/turns.js';
import { openJson } from '../../storage/lmdb/database.js';
import { CHECKPOINT_FILE, closeStores, commitCheckpoint, emptyStores, openCheckpoint } from '../folder/checkpoint.js';
import { lmdbPath, openFile, type StoreFiles } from '../folder/files.js';
import { hasManifest, makeWritable, readFormat, RESTORING_FILE, writeManifest } from '../folder/format.js';
import { claimStore } from '../ownership/claim.js';

const UNFINISHED_FILE = 'backing-up';
/** What a store of any format keeps in its folder, but for its manifest and write-ahead log. */
const DATA = /^((tables|catalogue|similarity)\.mdb(-lock)?|checkpoint\.(json|pending)|log|state-\d+)$/;

const dataIn = (folder: string) => readdirSync(folder).filter((name) => DATA.test(name));
const removeData = (folder: string) =>
  dataIn(folder).forEach((name) => rmSync(join(folder, name), { recursive: true }));

/** Copies the last checkpoint, with no replaced rows or free pages. The manifest comes last and marks the copy as whole. */
export async function backUp(files: StoreFiles, folder: string): Promise<void> {
  makeWritable(folder);
  if (readdirSync(folder).length && !existsSync(join(folder, UNFINISHED_FILE))) {
    throw new FreshetError(`${folder} is not empty: name a new folder for the backup`);
  }
  const source = openCheckpoint(files.folder);
  let copy: typeof source | undefined;
  try {
    writeFileSync(join(folder, UNFINISHED_FILE), '');
    removeData(folder);
    for (const file of ['catalogue', 'similarity'] as const) {
      await files[file].backup(lmdbPath(folder, file), true);
      await sync(lmdbPath(folder, file));
    }
    copy = emptyStores(folder, source.position);
    for (const part of ['log', 'state'] as const) await inTurns(copy[part].fill(source[part].scanAll()));
    await commitCheckpoint(folder, copy);
    await writeManifest(folder);
  } catch (error) {
    throw new FreshetError(`cannot write the backup to ${folder}: ${messageOf(error)}`);
  } finally {
    for (const stores of [source, copy]) if (stores) closeStores(stores);
  }
  rmSync(join(folder, UNFINISHED_FILE));
}

/** A backup of an earlier format is put in place as it is, and migrates when it is next opened. */
export async function restore(backup: string, folder: string, overwrite: boolean): Promise<void> {
  if (resolve(backup) === resolve(folder)) throw new FreshetError('the backup and the store are the same folder');
  const format = hasManifest(backup) && readFormat(backup);
  const needed = ['catalogue.mdb', 'similarity.mdb', format === 1 ? 'tables.mdb' : CHECKPOINT_FILE];
  if (!format || !needed.every((name) => existsSync(join(backup, name)))) {
    throw new FreshetError(`${backup} is not a whole backup of a Freshet store`);
  }
  if (format > 1) closeStores(openCheckpoint(backup));
  makeWritable(folder);
  const marker = join(folder, RESTORING_FILE);
  if (dataIn(folder).length && !existsSync(marker) && !overwrite) {
    throw new FreshetError(`${folder} already holds a store: add --force to overwrite it`);
  }

  const walFile = openFile(folder, 'inbox');
  const claim = await claimStore(folder, walFile, 'command');
  try {
    if (claim.owner)
      throw new FreshetError(`process ${claim.owner.pid} is using the store in ${folder}: stop it first`);
    claim.server.on('connection', (socket) => socket.destroy());
    writeFileSync(marker, '', { flush: true });
    for (const name of ['entries', 'upkeep']) openJson(walFile, name).clearSync();
    removeData(folder);
    for (const name of dataIn(backup).filter((some) => !some.endsWith('-lock'))) {
      const path = join(folder, name);
      await cp(join(backup, name), path, { recursive: true });
      for (const inner of name.includes('.') ? [] : readdirSync(path)) await sync(join(path, inner));
      await sync(path);
    }
    await writeManifest(folder, format);
    rmSync(marker);
  } finally {
    if (claim.owner) claim.socket.destroy();
    else claim.server.close();
    await walFile.close();
  }
}
