import type { Command } from 'commander';
import { addCommand, configOf, withStores, type CommonOptions } from './command.js';

const PROGRESS_MS = 2000;

export function register(program: Command): void {
  const description = "Derive every table again from the log, with today's catalogue and settings.";
  addCommand(program, 'rebuild', description).action(async (options: CommonOptions) => {
    let shownAt = performance.now();
    const showProgress = (events: number) => {
      if (performance.now() - shownAt < PROGRESS_MS) return;
      shownAt = performance.now();
      console.error(`${events.toLocaleString('en')} events replayed`);
    };
    const { events } = await withStores(await configOf(options), (stores) => stores.upkeep.rebuild(showProgress));
    console.log(`Rebuilt the tables from ${events.toLocaleString('en')} events.`);
  });
}
