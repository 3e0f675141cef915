import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Server, Socket } from 'node:net';
import type { RootDatabase } from 'lmdb';
import type { Config } from '../../schema/config/index.js';
import { FreshetError } from '../../schema/errors.js';
import { logger } from '../platform/logger.js';
import type { CommandStores, Stores } from '../ports/stores.js';
import { tableSettings } from '../ports/table-settings.js';
import { CHECKPOINT_FILE, commitCheckpoint, emptyStores } from './folder/checkpoint.js';
import { lmdbPath, openFile } from './folder/files.js';
import { FORMAT, hasManifest, prepareFolder, readFormat, writeManifest } from './folder/format.js';
import { migrateFromFormat1, removeFormat1 } from './migration/from-format-1.js';
import { claimStore, type Owner } from './ownership/claim.js';
import { answerCalls, callOwner } from './ownership/handover.js';
import { assembleStores } from './stores/owner.js';

const WAIT_FOR_OWNER_MS = 200;

/** Waits for a command that owns the store to end, and refuses to be a second service. */
export async function openForService(config: Config): Promise<Stores> {
  prepareFolder(config.data);
  const walFile = openFile(config.data, 'inbox');
  for (let waitedFor; ;) {
    const claim = await claimStore(config.data, walFile, 'service');
    if (!claim.owner) return own(config, walFile, claim.server, 'service');
    claim.socket.destroy();
    const { pid, role } = claim.owner;
    if (role === 'service') {
      await walFile.close();
      throw new FreshetError(`the store in ${config.data} is already served by process ${pid}`);
    }
    if (waitedFor !== pid) logger.info(`waiting for process ${pid}, which is using the store`);
    waitedFor = pid;
    await new Promise((resolve) => setTimeout(resolve, WAIT_FOR_OWNER_MS));
  }
}

export async function openForCommand(config: Config): Promise<CommandStores> {
  prepareFolder(config.data);
  const walFile = openFile(config.data, 'inbox');
  for (;;) {
    const claim = await claimStore(config.data, walFile, 'command');
    if (!claim.owner) return own(config, walFile, claim.server, 'command');
    const remote = await callOwner(claim.socket, claim.owner.pid, tableSettings(config));
    if (!remote) continue;
    await walFile.close();
    if (readFormat(config.data) === FORMAT) return remote;
    await remote.close();
    throw new FreshetError(`process ${claim.owner.pid}, an earlier Freshet, is using the store: stop it first`);
  }
}

/** For the owner: makes a new store, or brings an earlier one to this format. */
async function prepareStore(folder: string): Promise<void> {
  const isNew = !hasManifest(folder);
  if (isNew ? existsSync(lmdbPath(folder, 'tables')) : readFormat(folder) === 1) await migrateFromFormat1(folder);
  else if (isNew) {
    if (!existsSync(`${folder}/${CHECKPOINT_FILE}`)) await commitCheckpoint(folder, emptyStores(folder));
    await writeManifest(folder);
  }
  removeFormat1(folder);
}

async function own(config: Config, walFile: RootDatabase, server: Server, role: Owner['role']): Promise<Stores> {
  const opening = prepareStore(config.data).then(() => assembleStores(config, walFile, role === 'service'));
  const guests = new Set<Socket>();
  let isClosing = false;
  server.on('connection', (socket) => {
    guests.add(socket);
    socket.on('error', () => undefined).on('close', () => guests.delete(socket));
    opening.then(
      (stores) => isClosing || answerCalls(socket, stores),
      () => socket.destroy(),
    );
  });
  const stores = await opening.catch((error: unknown) => {
    server.close();
    throw error;
  });

  async function close() {
    // A command sees its guests' work through. A service was told to stop, so its guests have to start again.
    while (role === 'command' && guests.size) await once([...guests][0]!, 'close').catch(() => undefined);
    isClosing = true;
    for (const guest of guests) guest.destroy();
    await stores.close();
    server.close();
    for (const guest of guests) guest.destroy();
  }
  return { ...stores, close };
}
