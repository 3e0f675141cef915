import { Controller, Get, Inject, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { countDeadLetters } from '../../../jobs/runner/dead-letters.js';
import { statsReply, trafficList, trafficQuery, type StatsReply, type TrafficList } from '../../../schema/api/stats.js';
import { UsageError } from '../../../schema/errors.js';
import { HOUR_MS, isoTime } from '../../../schema/time.js';
import { fromCursor, toCursor } from '../../ports/cursors.js';
import type { Stores } from '../../ports/stores.js';
import { readTraffic } from '../../analytics/traffic.js';
import { Documented } from '../documented.js';
import { STORES } from '../tokens.js';

@ApiTags('Figures')
@Controller('v1/stats')
export class StatsController {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  @Get()
  @Documented('Totals, lag and stream time', statsReply)
  async stats(): Promise<StatsReply> {
    // The lag is read first: when it is 0, the counters then include every event accepted before the request.
    const lags = await this.stores.intake.lags();
    const [counters, letters] = await Promise.all([
      this.stores.live.counters(),
      this.stores.tables.read(countDeadLetters),
    ]);
    const { events, rejected, late, arrivals, streamTime, firstTime } = counters;
    const hourAgo = Date.now() - HOUR_MS;
    return {
      events,
      rejected,
      late,
      deadLetters: letters.reduce((sum, [, count]) => sum + count, 0),
      lastHour: arrivals.reduce((sum, [minute, count]) => (minute > hourAgo ? sum + count : sum), 0),
      lag: Math.max(0, ...Object.values(lags)),
      lags,
      streamTime: streamTime === null ? null : isoTime(streamTime),
      firstTime: firstTime === null ? null : isoTime(firstTime),
    };
  }

  @Get('traffic')
  @Documented('Traffic of the buckets that start in [from, to) and hold an event, oldest first', trafficList)
  async traffic(
    @Query({ schema: trafficQuery }) { limit, cursor, ...range }: z.infer<typeof trafficQuery>,
  ): Promise<TrafficList> {
    if ((range.from ?? 0) > (range.to ?? Infinity)) throw new UsageError('from: is after `to`');
    const from = fromCursor(cursor, z.int()) ?? range.from;
    const buckets = await readTraffic(this.stores.tables, { ...range, from }, limit + 1);
    return {
      items: buckets.slice(0, limit).map((bucket) => ({ ...bucket, start: isoTime(bucket.start) })),
      next: buckets[limit] && toCursor(buckets[limit].start),
    };
  }
}
