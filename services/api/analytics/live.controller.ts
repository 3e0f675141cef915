import { Controller, Get, Inject, Res, ServiceUnavailableException, type OnModuleDestroy } from '@nestjs/common';
import { ApiProduces, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';
import { liveSnapshot, type LiveSnapshot } from '../../../schema/api/analytics-live.js';
import type { Config } from '../../../schema/config/index.js';
import { LiveFeed } from '../../analytics/live-feed.js';
import { Snapshots } from '../../analytics/snapshots.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { CONFIG, STORES } from '../tokens.js';

const STREAM_HEADERS = {
  'content-type': 'text/event-stream; charset=utf-8',
  'cache-control': 'no-store, no-transform',
  // Tells nginx to pass each event on at once.
  'x-accel-buffering': 'no',
};

@ApiTags('Analytics')
@Controller('v1/live')
export class LiveController implements OnModuleDestroy {
  readonly #snapshots: Snapshots;
  readonly #feed: LiveFeed;

  constructor(@Inject(STORES) stores: Stores, @Inject(CONFIG) config: Config) {
    this.#snapshots = new Snapshots(stores, config);
    this.#feed = new LiveFeed(() => this.#snapshots.take(), config.maxLiveConnections);
  }

  @Get()
  @ApiProduces('text/event-stream')
  @Documented('The big screen as server-sent events: `snapshot` on each change, `heartbeat` and `fault`', z.string())
  watch(@Res() reply: FastifyReply): void {
    if (reply.request.method === 'HEAD') return void reply.headers(STREAM_HEADERS).send();
    const stream = this.#feed.join();
    if (!stream) throw new ServiceUnavailableException('the live feed takes no more viewers (maxLiveConnections)');
    void reply.headers(STREAM_HEADERS).send(stream);
  }

  @Get('snapshot')
  @Documented('What the big screen shows now', liveSnapshot)
  snapshot(): Promise<LiveSnapshot> {
    return this.#snapshots.take();
  }

  /** Nest calls this before it closes the server, which would wait for these streams. */
  onModuleDestroy(): Promise<void> {
    return this.#feed.close();
  }
}
