import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { packagePath } from '../../platform/package-files.js';

const PAGE_PATHS = ['/', '/admin', '/admin/*'];

/** Serves what web/build.mjs made. Every page is the same document, which picks its view by the address. */
export async function servePages(fastify: FastifyInstance): Promise<void> {
  const root = packagePath('dist/web');
  // An asset's name holds a hash of its content, so it never changes. The document and the tracker keep their names.
  await fastify.register(fastifyStatic, {
    root: `${root}/assets`,
    prefix: '/assets/',
    preCompressed: true,
    maxAge: '1y',
    immutable: true,
  });
  for (const path of PAGE_PATHS) {
    fastify.get(path, (_request, reply) => reply.sendFile('index.html', root, { maxAge: 0, immutable: false }));
  }
  fastify.get('/freshet.js', (_request, reply) =>
    reply.sendFile('freshet.js', root, { maxAge: '1h', immutable: false }),
  );
}
