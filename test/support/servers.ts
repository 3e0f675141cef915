import { mkdtempSync, rmSync } from 'node:fs';
import { execFile } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const SCRIPT = fileURLToPath(new URL('../../deploy/servers.sh', import.meta.url));

/** Runs deploy/servers.sh, and gives what it printed. */
export const serversScript = async (...args) => (await promisify(execFile)(SCRIPT, args)).stdout;

/**
 * Before the cluster suite: starts the servers in a scratch folder, which is removed afterwards. With SERVERS_DIR set,
 * those of that folder are used, and left running. The suite stops and kills them, so it takes no other address.
 */
export async function setup() {
  const scratch = process.env.SERVERS_DIR ? undefined : mkdtempSync(join(tmpdir(), 'freshet-servers-'));
  if (scratch)
    Object.assign(process.env, { SERVERS_DIR: scratch, SERVERS_BASE_PORT: process.env.SERVERS_BASE_PORT ?? '24100' });
  const remove = async () => scratch && serversScript('kill').then(() => rmSync(scratch, { recursive: true }));
  await serversScript('start').catch((error) => remove().then(() => Promise.reject(error)));
  for (const [, name, value] of (await serversScript('env')).matchAll(/^export (\w+)=(.*)$/gm))
    process.env[name] = value;
  return remove;
}
