import type { Command } from 'commander';
import { quote, UsageError } from '../../schema/errors.js';
import { addCommand, configOf, type CommonOptions } from './command.js';

/** A deployment that names its jobs as format 1 had them must still run them all. */
const withItsParts = (name: string) => (name === 'analytics' ? [name, 'orders', 'product-report'] : [name]);

export function register(program: Command): void {
  addCommand(program, 'setup', 'Cluster: create or migrate the topics, tables and indices. Safe to repeat.').action(
    async (options: CommonOptions) => {
      const config = await configOf(options);
      const { partitions } = await (await import('../bootstrap/open.js')).setUpCluster(config);
      console.log(`The cluster is set up, with ${partitions} partitions. Next: freshet jobs, and freshet serve.`);
      if (config.kafkaPartitions > partitions)
        console.error(`For ${config.kafkaPartitions} partitions, run freshet rebuild.`);
    },
  );

  addCommand(program, 'jobs', 'Cluster: run all the jobs, or those named. Start as many workers as you need.')
    .argument('[name...]', 'a job, such as log-import or hot-list')
    .option('--port <number>', 'serve /health, /ready and /metrics on this port (default: none)')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .action(async (names: string[], options: CommonOptions) => {
      const { JOB_NAMES } = await import('../../jobs/index.js');
      const unknown = names.find((name) => !JOB_NAMES.includes(name));
      if (unknown !== undefined) throw new UsageError(`there is no job ${quote(unknown)}; use ${JOB_NAMES.join(', ')}`);
      const config = await configOf(options);
      const { runWorker } = await import('./worker.js');
      await runWorker(
        config,
        names.length ? [...new Set(names.flatMap(withItsParts))] : JOB_NAMES,
        options.port !== undefined,
      );
    });
}
