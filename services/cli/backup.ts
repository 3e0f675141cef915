import { resolve } from 'node:path';
import type { Command } from 'commander';
import { addCommand, configOf, withStores, type CommonOptions } from './command.js';

export function register(program: Command): void {
  addCommand(program, 'backup', 'Copy the embedded store, also while it is being served.')
    .argument('<folder>', 'a new or empty folder for the copy')
    .action(async (folder: string, options: CommonOptions) => {
      const config = await configOf(options);
      await (await import('../bootstrap/open.js')).requireStore(config);
      await withStores(config, (stores) => stores.upkeep.backup(resolve(folder)));
      console.log(`Backed up ${config.data} to ${folder}.`);
    });

  addCommand(program, 'restore', 'Make a backup the embedded store.')
    .argument('<folder>', 'a folder that "freshet backup" wrote')
    .option('--force', 'overwrite a store that is already there')
    .action(async (folder: string, options: CommonOptions & { force?: boolean }) => {
      const config = await configOf(options);
      await (await import('../bootstrap/open.js')).restoreBackup(config, folder, options.force ?? false);
      console.log(`Restored ${folder} to ${config.data}.`);
    });
}
