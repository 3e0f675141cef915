import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { CLUSTER_ADDRESSES } from '../../schema/config/cluster.js';
import { configSchema, variableOf, type Config } from '../../schema/config/index.js';
import { messageOf, UsageError } from '../../schema/errors.js';
import { logger } from './logger.js';

const DEFAULT_FILE = 'freshet.yaml';
const SETTINGS = Object.keys(configSchema.shape);

export interface ConfigSources {
  file?: string;
  env?: NodeJS.ProcessEnv;
  flags?: Record<string, unknown>;
}

/** Flags win over variables, and variables over the file. A fault names the place where the setting was given. */
export function loadConfig({ file, env = process.env, flags = {} }: ConfigSources): Config {
  const path = file ?? (env.FRESHET_CONFIG || (existsSync(DEFAULT_FILE) ? DEFAULT_FILE : undefined));
  const given = new Map<string, { value: unknown; place: string }>();
  for (const [setting, value] of Object.entries(path ? readFile(path) : {})) {
    if (!SETTINGS.includes(setting)) throw new UsageError(`${path}: there is no setting "${setting}"`);
    if (value !== null) given.set(setting, { value, place: `${setting} in ${path}` });
  }
  for (const setting of SETTINGS) {
    const variable = variableOf(setting);
    if (env[variable]) given.set(setting, { value: env[variable], place: variable });
    if (flags[setting] !== undefined) given.set(setting, { value: flags[setting], place: `--${setting}` });
  }

  const { data, error } = configSchema.safeParse(
    Object.fromEntries([...given].map(([key, { value }]) => [key, value])),
  );
  if (error) {
    const faults = error.issues.map(
      ({ path: [setting], message }) => `${given.get(String(setting))?.place}: ${message}`,
    );
    throw new UsageError(faults.join('; '));
  }
  checkClusterAddresses(data);
  logger.level = data.logLevel;
  warnOfUnknownVariables(env);
  return data;
}

export const isCluster = (config: Config): boolean => config.kafkaBrokers !== undefined;

function readFile(path: string): object {
  let content: unknown;
  try {
    content = parse(readFileSync(path, 'utf8')) ?? {};
  } catch (error) {
    throw new UsageError(`cannot read the config file ${path}: ${messageOf(error).split('\n')[0]}`);
  }
  if (typeof content === 'object' && content && !Array.isArray(content)) return content;
  throw new UsageError(`${path} must hold settings by name, as YAML or JSON`);
}

function checkClusterAddresses(config: Config): void {
  const missing = CLUSTER_ADDRESSES.filter((setting) => config[setting] === undefined);
  if (missing.length === 0 || missing.length === CLUSTER_ADDRESSES.length) return;
  throw new UsageError(`cluster mode needs all five servers: set ${missing.map(variableOf).join(', ')}`);
}

/** Only a warning, since Kubernetes sets variables of its own for a service called freshet. */
function warnOfUnknownVariables(env: NodeJS.ProcessEnv): void {
  const known = new Set(['FRESHET_CONFIG', ...SETTINGS.map(variableOf)]);
  for (const variable of Object.keys(env)) {
    if (variable.startsWith('FRESHET_') && !known.has(variable)) logger.warn(`${variable} is not a setting; ignored`);
  }
}
