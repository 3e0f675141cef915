import type { Config } from '../../schema/config/index.js';
import { checkAccessSettings } from '../api/access/settings.js';
import { startServer } from '../api/server.js';
import { logger } from '../platform/logger.js';
import { openStores } from '../bootstrap/open.js';
import type { Stores } from '../ports/stores.js';
import { stopSignal } from './stop-signal.js';

export interface ServiceHooks {
  /** Runs before the port opens. `stopping` is aborted by a stop signal. */
  prepare?(stores: Stores, stopping: AbortSignal): Promise<void>;
  /** Runs beside the service, and must end once `stopping` is aborted. */
  alongside?(stores: Stores, url: string, stopping: AbortSignal): Promise<void>;
}

/** Serves until SIGTERM or SIGINT, then answers the requests in hand, stores what they brought, and returns. */
export async function runService(config: Config, hooks: ServiceHooks = {}): Promise<void> {
  checkAccessSettings(config);
  const stores = await openStores(config);
  const { stopping, stopped } = stopSignal();
  try {
    await hooks.prepare?.(stores, stopping);
    if (stopping.aborted) return;
    const server = await startServer(stores, config);
    logger.info({ url: server.url, mode: stores.mode }, 'serving');
    console.log(`Freshet is at ${server.url}\n  dashboard  ${server.url}/admin\n  API        ${server.url}/docs`);
    try {
      await Promise.all([stopped, hooks.alongside?.(stores, server.url, stopping)]);
    } finally {
      logger.info('stopping');
      await server.close();
    }
  } finally {
    await stores.close();
  }
  logger.info('stopped');
}
