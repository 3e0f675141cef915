import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { collectDefaultMetrics } from 'prom-client';
import type { Config } from '../../schema/config/index.js';
import { logger } from '../platform/logger.js';
import { jobLag, registry } from '../platform/metrics.js';
import { startJobs } from '../bootstrap/open.js';
import { stopSignal } from './stop-signal.js';

type Worker = Awaited<ReturnType<typeof startJobs>>;

/** Runs the jobs until SIGTERM or SIGINT, then finishes the batches in hand and gives up its partitions. */
export async function runWorker(config: Config, jobNames: string[], listens: boolean): Promise<void> {
  const { stopped } = stopSignal();
  const worker = await startJobs(config, jobNames);
  let server: Server | undefined;
  try {
    if (listens) {
      collectDefaultMetrics({ register: registry });
      server = statusServer(worker).listen(config.port, config.host);
      await once(server, 'listening');
      const { address, family, port } = server.address() as AddressInfo;
      console.log(`The worker's status is at http://${family === 'IPv6' ? `[${address}]` : address}:${port}`);
    }
    logger.info({ jobs: jobNames }, 'running');
    await stopped;
  } finally {
    server?.close().closeAllConnections();
    await worker.close();
  }
  logger.info('stopped');
}

function statusServer(worker: Worker): Server {
  async function answer(path: string | undefined): Promise<[status: number, body: string | object]> {
    if (path === '/health') return [200, { status: 'ok', partitions: worker.assignment() }];
    if (path === '/ready') {
      const stores = await worker.health();
      return [stores.some(({ fault }) => fault) ? 503 : 200, { stores }];
    }
    if (path !== '/metrics') return [404, { detail: 'a worker serves only /health, /ready and /metrics' }];
    const lags = await worker.lags().catch(() => ({}));
    jobLag.reset();
    for (const [job, events] of Object.entries(lags)) jobLag.set({ job }, events);
    return [200, await registry.metrics()];
  }

  return createServer(async (request, reply) => {
    const [status, body] = await answer(request.url?.split('?')[0]);
    const isText = typeof body === 'string';
    reply.writeHead(status, { 'content-type': isText ? registry.contentType : 'application/json' });
    reply.end(isText ? body : JSON.stringify(body));
  });
}
