import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { configSchema } from '../../schema/config/index.js';
import { startServer } from '../../services/api/server.js';
import { logger } from '../../services/platform/logger.js';
import { openStores } from '../../services/bootstrap/open.js';
import { httpClient } from './http.js';

export const IS_CLUSTER = process.env.TEST_MODE === 'cluster';

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'freshet-test-'));

/** Where a shop's data lives: a scratch folder, or in the cluster suite a prefix with its own workers. */
async function backing(settings) {
  if (IS_CLUSTER) return (await import('./cluster.js')).clusterBacking(settings);
  const data = scratchFolder();
  return { settings: { data }, remove: () => rmSync(data, { recursive: true, force: true }) };
}

/** A real service in this process, on stores of its own. `settings` are as in the config file. */
export async function startShop(settings = {}) {
  logger.level = 'error';
  const place = await backing(settings);
  let server;

  async function start(changes = {}) {
    const port = server ? Number(new URL(server.url).port) : 0;
    shop.config = configSchema.parse({ port, recomputeEvery: 'never', ...place.settings, ...settings, ...changes });
    shop.stores = await openStores(shop.config);
    server = await startServer(shop.stores, shop.config);
    shop.url = server.url;
  }
  async function stop() {
    await server.close();
    await shop.stores.close();
    // fetch learns that its kept-alive connections were closed only when a request on one fails.
    await fetch(shop.url).catch(() => undefined);
  }

  const shop = {
    url: '',
    config: undefined,
    stores: undefined,
    ...httpClient(() => shop.url, settings.adminKey),
    /** Stops the service, and starts it again on the same data and port, perhaps with other settings. */
    restart: (changes) =>
      stop()
        .then(() => place.restart?.(changes))
        .then(() => start(changes)),
    close: () => stop().then(place.remove),
  };
  await start();
  return shop;
}
