import type { Command } from 'commander';
import type { Config } from '../../schema/config/index.js';
import { addCommand, configOf, withStores, type CommonOptions } from './command.js';

async function prepare(command: Command): Promise<[Config, typeof import('../importer/history-commands.js')]> {
  const config = await configOf(command.optsWithGlobals<CommonOptions>());
  await (await import('../bootstrap/open.js')).requireStore(config);
  return [config, await import('../importer/history-commands.js')];
}

export function register(program: Command): void {
  const imports = addCommand(program, 'imports', 'List the imports of files, latest first, or undo one.');
  imports.action(async () => {
    const [config, { listText }] = await prepare(imports);
    console.log(await withStores(config, listText));
  });

  const undo = addCommand(imports, 'undo', "Take an import's events out of the log, and rebuild the tables.")
    .argument('<id>', 'as the import printed it, and as the list shows it')
    .option('--force', 'go on even if the rebuild drops events past retainLog from the figures');
  undo.action(async (id: string, { force = false }: { force?: boolean }) => {
    const [config, { undoText }] = await prepare(undo);
    console.log(await withStores(config, (stores) => undoText(stores, id, force, config)));
  });
}
