import type { Command } from 'commander';
import { addCommand, configOf, type CommonOptions } from './command.js';

/** The options of `import` that say nothing of how a file is read. */
const NOT_FOR_READING = ['--data', '--config', '--dry-run', '--source', '--replace'];

export function register(program: Command): void {
  const command = addCommand(program, 'evaluate', "Measure each strategy's accuracy on the shop's own log.")
    .argument('[file...]', 'files of events, read as by "import" (default: the log in the store)')
    .option('--json', 'print the figures as JSON')
    .option('--strategy <names>', 'the strategies to measure, separated by commas (default: all)')
    .option('--limit <n>', 'the length of each list (default: 20)')
    .option('--cases <n>', 'score at most so many steps (default: 2000)')
    .option('--max-events <n>', 'replay only so many of the newest events (default: 1000000)')
    .option('--products <file>', 'the catalogue that goes with the files')
    .option('--users <file>', 'the users that go with the files')
    .action(async (paths: string[], flags: CommonOptions) => {
      const { evaluateCommand } = await import('../evaluate/command.js');
      await evaluateCommand(paths, flags, await configOf(flags));
    });
  for (const option of program.commands.find((other) => other.name() === 'import')!.options) {
    if (!NOT_FOR_READING.includes(option.long!)) command.addOption(option);
  }
}
