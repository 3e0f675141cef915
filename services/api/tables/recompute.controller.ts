import { Controller, Get, Inject, Post, Query, Res } from '@nestjs/common';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { z } from 'zod';
import { recomputeQuery, recomputeReply, type RecomputeReply } from '../../../schema/api/tables.js';
import { messageOf } from '../../../schema/errors.js';
import { isoTime } from '../../../schema/time.js';
import { logger } from '../../platform/logger.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { STORES } from '../tokens.js';

@ApiTags('Similarity')
@Controller('v1/recompute')
export class RecomputeController {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  @Post()
  @Documented('Recompute the five similarity tables', recomputeReply, 202)
  @ApiResponse({ status: 200, description: 'With `wait`: it is done', standardSchema: recomputeReply })
  async start(
    @Query({ schema: recomputeQuery }) { wait }: z.infer<typeof recomputeQuery>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<RecomputeReply> {
    const run = this.stores.recompute.run();
    if (!wait) {
      run.catch((error: unknown) => logger.warn(`a requested recompute did not finish: ${messageOf(error)}`));
      return { ...(await this.state()), running: true };
    }
    await run;
    reply.status(200);
    return this.state();
  }

  @Get()
  @Documented('Whether a recompute is running, and how the last one went', recomputeReply)
  async state(): Promise<RecomputeReply> {
    const { running, last, error } = await this.stores.recompute.state();
    return { running, last: last && { ...last, startedAt: isoTime(last.startedAt) }, error };
  }
}
