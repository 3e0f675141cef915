import { Controller, Get, Header, Inject } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { collectDefaultMetrics } from 'prom-client';
import { countDeadLetters } from '../../../jobs/runner/dead-letters.js';
import { healthReply, readyReply } from '../../../schema/api/stats.js';
import { jobDeadLetters, jobLag, registry } from '../../platform/metrics.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { Problem } from '../problems.js';
import { STORES } from '../tokens.js';

/** Sampling the event loop more often would keep an idle service awake. */
const EVENT_LOOP_SAMPLE_MS = 250;

@ApiTags('Operations')
@Controller()
export class HealthController {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  @Get('health')
  @Documented('The process is alive', healthReply)
  health() {
    return { status: 'ok' };
  }

  @Get('ready')
  @Documented('Every store can be reached; otherwise 503, naming those that are down', readyReply)
  async ready() {
    const stores = await this.stores.health();
    const down = stores.filter(({ fault }) => fault !== undefined);
    if (down.length === 0) return { status: 'ok', stores: stores.map(({ store }) => store) };
    const detail = down.map(({ store, fault }) => `${store}: ${fault}`).join('; ');
    throw new Problem(503, detail, { down: down.map(({ store }) => store) });
  }

  @Get('metrics')
  @Documented('Metrics, in the text format of Prometheus')
  @Header('content-type', registry.contentType)
  async metrics(): Promise<string> {
    if (!registry.getSingleMetric('process_cpu_seconds_total')) {
      collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: EVENT_LOOP_SAMPLE_MS });
    }
    const [lags, letters] = await Promise.all([
      this.stores.intake.lags().catch(() => ({})),
      this.stores.tables.read(countDeadLetters).catch(() => []),
    ]);
    jobLag.reset();
    for (const [job, events] of Object.entries(lags)) jobLag.set({ job }, events);
    jobDeadLetters.reset();
    for (const [job, count] of letters) jobDeadLetters.set({ job }, count);
    return registry.metrics();
  }
}
