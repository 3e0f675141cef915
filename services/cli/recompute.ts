import type { Command } from 'commander';
import { addCommand, configOf, withStores, type CommonOptions } from './command.js';

export function register(program: Command): void {
  addCommand(program, 'recompute', 'Compute the five similarity tables now.').action(async (options: CommonOptions) => {
    const { tables, tookMs } = await withStores(await configOf(options), (stores) => stores.recompute.run());
    for (const { name, rows, exact, recall } of tables) {
      console.log(
        `${name}  ${rows.toLocaleString('en')} rows, ${exact ? 'exact' : `approximate, recall ${recall?.toFixed(3)}`}`,
      );
    }
    console.log(`Recomputed in ${(tookMs / 1000).toFixed(1)} s.`);
  });
}
