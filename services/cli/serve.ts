import type { Command } from 'commander';
import { addCommand, configOf, type CommonOptions } from './command.js';

export function register(program: Command): void {
  addCommand(program, 'serve', 'Serve the API and the pages; embedded, run the jobs too.')
    .option('--port <number>', 'the port to listen on (default: 3000)')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .action(async (options: CommonOptions) => {
      const config = await configOf(options);
      await (await import('./service.js')).runService(config);
    });
}
