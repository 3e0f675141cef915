import type { Config } from '../../schema/config/index.js';
import { FreshetError } from '../../schema/errors.js';
import { isCluster } from '../config.js';
import type { BulkTables, CommandStores, ReadStores, Stores } from './ports.js';

// The one place that picks the adapters. Each side is loaded only when chosen, so neither pays for the other's drivers.

const embedded = () => import('./embedded/open.js');

function refuseCluster(config: Config): void {
  if (isCluster(config)) throw new FreshetError('this build has no cluster mode');
}

/** For a service. Embedded, this process then owns the store and runs its jobs. */
export async function openStores(config: Config): Promise<Stores> {
  refuseCluster(config);
  return (await embedded()).openForService(config);
}

/** For a command that must also work beside a running service. */
export async function openForCommand(config: Config): Promise<CommandStores> {
  refuseCluster(config);
  return (await embedded()).openForCommand(config);
}

export async function openBulkTables(config: Config): Promise<BulkTables> {
  refuseCluster(config);
  return (await import('./embedded/bulk-tables.js')).openBulkTables(config.data);
}

/** Puts a backup of an embedded store in place. */
export async function restoreBackup(config: Config, backup: string, overwrite: boolean): Promise<void> {
  if (isCluster(config)) throw new FreshetError("restore is for an embedded store; use each server's own backups");
  await (await import('./embedded/backup.js')).restore(backup, config.data, overwrite);
}

/** For a command that only reads: a mistyped folder must not pass for an empty shop. */
export async function requireStore(config: Config): Promise<void> {
  if (!isCluster(config)) (await import('./embedded/folder.js')).checkFormat(config.data);
}

export async function openForReading(config: Config): Promise<ReadStores> {
  return isCluster(config) ? openStores(config) : (await import('./embedded/reader.js')).openReader(config);
}
