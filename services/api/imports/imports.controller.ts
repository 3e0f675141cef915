import { Readable } from 'node:stream';
import {
  Body,
  Controller,
  Delete,
  Get,
  Inject,
  Param,
  Post,
  Query,
  Req,
  Res,
  UnsupportedMediaTypeException,
} from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { idParameter, type IdParameter } from '../../../schema/api/catalogue.js';
import { importPreview, importRequest, upload, uploadQuery } from '../../../schema/api/imports.js';
import type { ImportPreview, ImportRequest, Upload } from '../../../schema/api/imports.js';
import { Documented } from '../documented.js';
import { Uploads } from './uploads.js';

@ApiTags('Imports')
@Controller('v1/imports')
export class ImportsController {
  constructor(@Inject(Uploads) private readonly uploads: Uploads) {}

  @Post()
  @ApiConsumes('application/octet-stream')
  @ApiBody({ schema: { type: 'string', format: 'binary' } })
  @Documented('Upload a file, to be previewed and imported', upload, 201)
  async upload(
    @Query({ schema: uploadQuery }) { name }: z.infer<typeof uploadQuery>,
    @Req() { body, headers }: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Upload> {
    if (!(body instanceof Readable))
      throw new UnsupportedMediaTypeException('send the file as application/octet-stream');
    try {
      return await this.uploads.add(name, body, Number(headers['content-length'] ?? 0));
    } catch (error) {
      // The rest of a refused file is not worth waiting for.
      reply.header('connection', 'close');
      throw error;
    }
  }

  @Post(':id/preview')
  @Documented('Show how the start of an upload would be read; writes nothing', importPreview)
  preview(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Body({ schema: importRequest }) request: ImportRequest,
  ): Promise<ImportPreview> {
    return this.uploads.preview(id, request);
  }

  @Post(':id/run')
  @Documented('Start importing an upload', upload, 202)
  run(
    @Param({ schema: idParameter }) { id }: IdParameter,
    @Body({ schema: importRequest }) request: ImportRequest,
  ): Upload {
    return this.uploads.run(id, request);
  }

  @Get(':id')
  @Documented("Read an upload's progress and outcome", upload)
  get(@Param({ schema: idParameter }) { id }: IdParameter): Upload {
    return this.uploads.state(id);
  }

  @Delete(':id')
  @Documented('Discard an upload, and stop its import if one is running', undefined, 204)
  delete(@Param({ schema: idParameter }) { id }: IdParameter): Promise<void> {
    return this.uploads.discard(id);
  }
}
