import { once } from 'node:events';
import type { Server, Socket } from 'node:net';
import type { RootDatabase } from 'lmdb';
import type { Config } from '../../schema/config/index.js';
import { FreshetError } from '../../schema/errors.js';
import { logger } from '../platform/logger.js';
import type { CommandStores, Stores } from '../ports/stores.js';
import { tableSettings } from '../ports/table-settings.js';
import { openFile, prepareFolder } from './folder.js';
import { answerCalls, callOwner } from './handover.js';
import { claimStore, type Owner } from './ownership.js';
import { assembleStores } from './stores.js';

const WAIT_FOR_OWNER_MS = 200;

/** Waits for a command that owns the store to end, and refuses to be a second service. */
export async function openForService(config: Config): Promise<Stores> {
  prepareFolder(config.data);
  const inbox = openFile(config.data, 'inbox');
  for (let waitedFor; ;) {
    const claim = await claimStore(config.data, inbox, 'service');
    if (!claim.owner) return own(config, inbox, claim.server, 'service');
    claim.socket.destroy();
    const { pid, role } = claim.owner;
    if (role === 'service') {
      await inbox.close();
      throw new FreshetError(`the store in ${config.data} is already served by process ${pid}`);
    }
    if (waitedFor !== pid) logger.info(`waiting for process ${pid}, which is using the store`);
    waitedFor = pid;
    await new Promise((resolve) => setTimeout(resolve, WAIT_FOR_OWNER_MS));
  }
}

export async function openForCommand(config: Config): Promise<CommandStores> {
  prepareFolder(config.data);
  const inbox = openFile(config.data, 'inbox');
  for (;;) {
    const claim = await claimStore(config.data, inbox, 'command');
    if (!claim.owner) return own(config, inbox, claim.server, 'command');
    const remote = await callOwner(claim.socket, claim.owner.pid, tableSettings(config));
    if (!remote) continue;
    await inbox.close();
    return remote;
  }
}

function own(config: Config, inbox: RootDatabase, server: Server, role: Owner['role']): Stores {
  let stores: ReturnType<typeof assembleStores>;
  try {
    stores = assembleStores(config, inbox, role === 'service');
  } catch (error) {
    server.close();
    throw error;
  }
  const guests = new Set<Socket>();
  let isClosing = false;
  server.on('connection', (socket) => {
    guests.add(socket);
    socket.on('error', () => undefined).on('close', () => guests.delete(socket));
    if (!isClosing) answerCalls(socket, stores);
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
