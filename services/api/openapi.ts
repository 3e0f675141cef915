import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { z } from 'zod';
import { problem } from '../../schema/api/lists.js';
import { VERSION } from '../platform/package-files.js';
import { describeAccess } from './access/describe.js';

/** Serves `/openapi.json` and `/docs`. The document is made when it is first asked for. */
export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => describe(app), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Freshet API',
    swaggerOptions: { validatorUrl: null },
  });
}

function describe(app: INestApplication): OpenAPIObject {
  const about = new DocumentBuilder()
    .setTitle('Freshet')
    .setDescription('Real-time recommendations and analytics for online shops.')
    .setVersion(VERSION)
    .setOpenAPIVersion('3.1.0')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'key' })
    .addSecurityRequirements('bearer')
    .addGlobalResponse({
      status: 'default',
      description: 'What went wrong, as an RFC 9457 problem document',
      content: { 'application/problem+json': { schema: jsonSchemaOf(z.looseObject(problem.shape)) } },
    })
    .build();
  return describeAccess(SwaggerModule.createDocument(app, about));
}

/** For a body that a route checks piece by piece, and so cannot declare through its parameter. */
export function jsonSchemaOf(schema: z.ZodType): object {
  const { $schema: _dialect, ...definition } = z.toJSONSchema(schema, { io: 'input' });
  return definition;
}
