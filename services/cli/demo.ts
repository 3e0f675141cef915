import type { Command } from 'commander';
import type { DemoShop } from '../demo/demo-shop.js';
import { addCommand, type CommonOptions } from './command.js';

const DEMO_FOLDER = 'freshet-demo';

export function register(program: Command): void {
  const command = addCommand(
    program,
    'demo',
    'Serve a generated shop with history and live traffic, in a store of its own.',
  )
    .option('--port <number>', 'the port to listen on (default: 3000)')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .action(runDemo);
  command.options.find(({ long }) => long === '--data')!.description =
    `the folder of the demo's store (default: ${DEMO_FOLDER})`;
}

async function runDemo({ config: file, data = DEMO_FOLDER, port, host }: CommonOptions): Promise<void> {
  const { claimFolder, demoConfig } = await import('../demo/own-store.js');
  const config = demoConfig(file, { data, port, host });
  claimFolder(config.data);
  console.error(`Generating the demo shop's last two weeks in ${config.data} ...`);
  const [{ runService }, demo] = await Promise.all([import('./service.js'), import('../demo/demo-shop.js')]);
  let shop: DemoShop;
  await runService(config, {
    async prepare(stores, stopping) {
      shop = await demo.DemoShop.open(stores, config, Date.now());
      await shop.catchUp(Date.now(), stopping);
      if (!stopping.aborted) await stores.recompute.run();
    },
    alongside: (_stores, _url, stopping) => shop.runLive(stopping),
  });
}
