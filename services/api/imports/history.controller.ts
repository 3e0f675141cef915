import { Controller, Get, Inject, Param, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { z } from 'zod';
import { idParameter, type IdParameter } from '../../../schema/api/catalogue.js';
import { importList, undoQuery, undoReport, type ImportList, type UndoReport } from '../../../schema/api/imports.js';
import { pageQuery } from '../../../schema/api/lists.js';
import type { Config } from '../../../schema/config/index.js';
import { ImportHistory } from '../../importer/history.js';
import { undoImport, UndoRefusal } from '../../importer/undo.js';
import { fromCursor, toCursor } from '../../ports/cursors.js';
import type { Stores } from '../../ports/stores.js';
import { Documented } from '../documented.js';
import { Problem } from '../problems.js';
import { CONFIG, STORES } from '../tokens.js';

@ApiTags('Imports')
@Controller('v1/imports')
export class ImportHistoryController {
  constructor(
    @Inject(STORES) private readonly stores: Stores,
    @Inject(CONFIG) private readonly config: Config,
  ) {}

  @Get()
  @Documented('List the imports, by upload or by command, latest first', importList)
  async list(@Query({ schema: pageQuery }) { limit, cursor }: z.infer<typeof pageQuery>): Promise<ImportList> {
    const after = fromCursor(cursor, z.string());
    const all = await new ImportHistory(this.stores.catalogue).list();
    const rest = all.filter(({ id }) => after === undefined || id < after);
    return { items: rest.slice(0, limit), next: rest.length > limit ? toCursor(rest[limit - 1]!.id) : undefined };
  }

  @Post(':id/undo')
  @Documented("Take an import's events back, and rebuild the tables; the id is the list's, not an upload's", undoReport)
  async undo(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Query({ schema: undoQuery }) { force }: z.infer<typeof undoQuery>,
  ): Promise<UndoReport> {
    try {
      return await undoImport(this.stores, id, { retainLog: this.config.retainLog, force });
    } catch (error) {
      if (!(error instanceof UndoRefusal)) throw error;
      const { message, reason } = error;
      throw new Problem(reason === 'unknown' ? 404 : 409, message.replace('--force', 'force=true'), { reason });
    }
  }
}
