import type { Command } from 'commander';
import type { Config } from '../../schema/config/index.js';
import type { CommandStores } from '../ports/stores.js';

export interface CommonOptions {
  data?: string;
  config?: string;
  port?: string;
  host?: string;
}

/** Adds a command with the options that all of them take. */
export function addCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .option('--data <dir>', 'the folder of the embedded store (default: freshet-data)')
    .option('--config <file>', 'settings, as YAML or JSON (default: freshet.yaml, if there is one)');
}

export async function configOf({ config: file, data, port, host }: CommonOptions): Promise<Config> {
  const { loadConfig } = await import('../platform/config.js');
  return loadConfig({ file, flags: { data, port, host } });
}

/** Does a command's work on the stores, whether or not a service is running on them. */
export async function withStores<Result>(
  config: Config,
  work: (stores: CommandStores) => Promise<Result>,
): Promise<Result> {
  const { openForCommand } = await import('../bootstrap/open.js');
  const stores = await openForCommand(config);
  try {
    return await work(stores);
  } finally {
    await stores.close();
  }
}
