import type { Config } from '../../schema/config/index.js';
import { openBulkTables, openForCommand, openForReading, requireStore } from '../bootstrap/open.js';
import type { ReadStores } from '../ports/stores.js';
import { readFolder, readManifest, readSimilarity } from './read-folder.js';
import { writeFolder } from './write-folder.js';

type Counts = Record<string, number>;

async function using<Resource extends { close(): Promise<void> }, Result>(
  opening: Promise<Resource>,
  work: (resource: Resource) => Promise<Result>,
): Promise<Result> {
  const resource = await opening;
  return work(resource).finally(() => resource.close());
}

/** Reads the stores as they stand once all that was acknowledged has been applied and stored. */
async function readSettled(config: Config, read: (stores: ReadStores) => Promise<Counts>): Promise<Counts> {
  await requireStore(config);
  await using(openForCommand(config), ({ intake }) => intake.settle());
  return using(openForReading(config), read);
}

export function exportShop(config: Config, folder: string): Promise<Counts> {
  return readSettled(config, (stores) => using(openBulkTables(config), (bulk) => writeFolder(folder, stores, bulk)));
}

export async function exportReports(config: Config, url: string): Promise<Counts> {
  const { writeReports } = await import('./reports.js');
  return readSettled(config, (stores) => writeReports(url, stores, config));
}

export async function importShop(config: Config, folder: string): Promise<Counts> {
  const { rows } = readManifest(folder);
  await using(openForCommand(config), async (stores) => {
    await stores.intake.settle();
    await using(openForReading(config), ({ log }) => readFolder(folder, stores, log.controls()));
    await using(openBulkTables(config), (bulk) => readSimilarity(folder, bulk));
  });
  return rows;
}

export const describeCounts = (counts: Counts): string =>
  Object.entries(counts)
    .map(([name, count]) => `${name}  ${count.toLocaleString('en')}`)
    .join('\n');
