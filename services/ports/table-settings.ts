import { isDeepStrictEqual } from 'node:util';
import { variableOf, type Config } from '../../schema/config/index.js';
import { logger } from '../platform/logger.js';

/** The settings that decide what the jobs store. Tables hold to the ones they were built with until a rebuild. */
const TABLE_SETTINGS = [
  'timeZone',
  'hotWindows',
  'interestGap',
  'interestTtl',
  'profileAttributes',
  'breakdownFields',
  'churnAfter',
  'creditWindow',
  'experimentWindow',
] as const;

export type TableSettings = Pick<Config, (typeof TABLE_SETTINGS)[number]>;

export interface RebuildPlan {
  settings: TableSettings;
  onProgress?: (events: number) => void;
  /** Rejected input is not replayed, so its count is carried over, less this. */
  removedRejections?: number;
}

export function tableSettings(config: Config): TableSettings {
  return Object.fromEntries(TABLE_SETTINGS.map((name) => [name, config[name]])) as TableSettings;
}

const configured = new WeakMap<Config, TableSettings>();

/** The settings that were configured otherwise than the tables are built. */
export const settingsAwaitingRebuild = (config: Config): string[] =>
  TABLE_SETTINGS.filter((name) => !isDeepStrictEqual(config[name], (configured.get(config) ?? config)[name]));

/** Puts the stored settings in force in `config`, and warns of each one that was configured otherwise. */
export function holdToStoredSettings(config: Config, stored: Partial<TableSettings>): void {
  const differing = TABLE_SETTINGS.filter((name) => name in stored && !isDeepStrictEqual(config[name], stored[name]));
  if (differing.length === 0) return;
  configured.set(config, tableSettings(config));
  const names = differing.map((name) => `${name} (${variableOf(name)})`).join(', ');
  logger.warn(
    { stored: Object.fromEntries(differing.map((name) => [name, stored[name]])) },
    `the stored tables were built with another ${names}, which stays in force until you run "freshet rebuild"`,
  );
  Object.assign(config, stored);
}
