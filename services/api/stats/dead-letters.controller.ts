import { Controller, Get, Inject, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { deadLetters } from '../../../jobs/runner/dead-letters.js';
import { deadLetterList, type DeadLetterList } from '../../../schema/api/dead-letters.js';
import { pageQuery } from '../../../schema/api/lists.js';
import { isoTime } from '../../../schema/time.js';
import { fromCursor, toCursor } from '../../ports/cursors.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { STORES } from '../tokens.js';

@ApiTags('Operations')
@Controller('v1/dead-letters')
export class DeadLettersController {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  @Get()
  @Documented('The latest records that a job threw on and skipped, newest first', deadLetterList)
  async list(@Query({ schema: pageQuery }) { limit, cursor }: z.infer<typeof pageQuery>): Promise<DeadLetterList> {
    const start = fromCursor(cursor, z.int().min(0)) ?? 0;
    const letters = await this.stores.tables.read((rows) =>
      [...deadLetters].flatMap(([job, table]) => rows.get(table, 0).latest.map((letter) => ({ job, ...letter }))),
    );
    const page = letters.sort((a, b) => b.time - a.time).slice(start, start + limit);
    return {
      items: page.map((letter) => ({ ...letter, time: isoTime(letter.time) })),
      next: start + limit < letters.length ? toCursor(start + limit) : undefined,
    };
  }
}
