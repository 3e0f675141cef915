import type { OpenAPIObject } from '@nestjs/swagger';
import { audienceOf, type Audience } from './routes.js';

const WHO: Record<Audience, string> = {
  open: 'Needs no key.',
  public: 'Takes the public key or the admin key.',
  admin: 'Needs the admin key.',
};

/** Writes into each operation who may call it, from the table that the gate goes by. */
export function describeAccess(document: OpenAPIObject): OpenAPIObject {
  for (const [path, item] of Object.entries(document.paths)) {
    for (const method of ['get', 'post', 'put', 'patch', 'delete'] as const) {
      const operation = item[method];
      if (!operation) continue;
      const audience = audienceOf(method.toUpperCase(), path.replace(/\{(\w+)\}/g, ':$1'));
      operation.description = `${operation.description ?? ''} ${WHO[audience]}`.trim();
      if (audience === 'open') operation.security = [];
    }
  }
  return document;
}
