import { isUtf8 } from 'node:buffer';
import type { FastifyInstance } from 'fastify';
import { messageOf, UsageError } from '../../schema/errors.js';

/** Its body is split into events before any is parsed, so that one bad line does not stop its neighbours. */
const READS_ITS_OWN_BODY = '/v1/events';

/** Bodies are JSON whatever their stated type, as `curl -d` and `sendBeacon` need. An octet stream is left unread. */
export function addBodyParsers(fastify: FastifyInstance): void {
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('application/octet-stream', (_request, stream, done) => done(null, stream));
  fastify.addContentTypeParser<Buffer>('*', { parseAs: 'buffer' }, (request, bytes, done) => {
    if (request.routeOptions.url === READS_ITS_OWN_BODY) return done(null, bytes);
    if (bytes.length === 0) return done(null, undefined);
    if (!isUtf8(bytes)) return done(new UsageError('the body is not UTF-8'));
    let body: unknown;
    try {
      body = JSON.parse(bytes.toString().trim());
    } catch (error) {
      return done(new UsageError(`the body is not JSON: ${messageOf(error)}`));
    }
    done(null, body);
  });
}
