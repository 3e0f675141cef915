import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { RootDatabase } from 'lmdb';
import { FreshetError, messageOf } from '../../../schema/errors.js';
import { openJson } from '../../storage/lmdb/database.js';
import { textKey } from '../../storage/lmdb/keys.js';

const LONGEST_SOCKET_PATH = 100;
const OWNER_KEY = textKey('owner');

export interface Owner {
  pid: number;
  role: 'service' | 'command';
  /** A name in the store's folder, or else an absolute path. */
  socket: string;
}

export type Claim = { server: Server; owner?: undefined } | { owner: Owner; socket: Socket };

/**
 * One process owns a store's jobs at a time. It listens on a socket, which the system closes however the process ends,
 * so an owner that cannot be reached is gone. Taking its place is a compare-and-set, so only one process succeeds.
 */
export async function claimStore(folder: string, walFile: RootDatabase, role: Owner['role']): Promise<Claim> {
  const owners = openJson<Owner>(walFile, 'owner');
  for (;;) {
    walFile.resetReadTxn();
    const owner = owners.get(OWNER_KEY);
    const socket = owner && (await reach(resolve(folder, owner.socket), owner));
    if (socket) return { owner, socket };

    const self = { pid: process.pid, role, socket: socketName(folder) };
    const server = createServer({ pauseOnConnect: true }).listen(resolve(folder, self.socket));
    let isOurs: boolean;
    try {
      await once(server, 'listening');
      isOurs = walFile.transactionSync(() => {
        if (owners.get(OWNER_KEY)?.socket !== owner?.socket) return false;
        owners.putSync(OWNER_KEY, self);
        return true;
      });
    } catch (error) {
      server.close();
      throw new FreshetError(`cannot write to the folder ${folder}: ${messageOf(error)}`);
    }
    if (isOurs) {
      if (owner && process.platform !== 'win32') rmSync(resolve(folder, owner.socket), { force: true });
      return { server };
    }
    server.close();
  }
}

async function reach(path: string, owner: Owner): Promise<Socket | undefined> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return socket;
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (['ENOENT', 'ECONNREFUSED', 'ENOTSOCK', 'ECONNRESET'].includes(code)) return undefined;
    throw new FreshetError(`cannot reach process ${owner.pid}, which may own the store: ${messageOf(error)}`);
  }
}

/** In the store's folder where it fits, since containers that share the folder can reach it there. */
function socketName(folder: string): string {
  const name = `owner-${randomBytes(6).toString('hex')}.sock`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\freshet-${name}`;
  return Buffer.byteLength(resolve(folder, name)) <= LONGEST_SOCKET_PATH ? name : join(tmpdir(), `freshet-${name}`);
}
