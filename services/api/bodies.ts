import { isUtf8 } from 'node:buffer';
import { HttpException } from '@nestjs/common';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { messageOf, UsageError } from '../../schema/errors.js';
import { checkJsonLimits } from './json-limits.js';
import { BODY_TIMEOUT_MS, LEAST_BODY_BYTES, limitsFor, MAX_BYTES_IN_HAND, MAX_JSON_DEPTH } from './limits.js';

/** Its body is split into events before any is parsed, so that one bad line does not stop its neighbours. */
const READS_ITS_OWN_BODY = '/v1/events';
/** It takes a file of any size, as an octet stream. */
const UPLOADS = '/v1/imports';

/** Bodies are JSON whatever their stated type, as `curl -d` needs. An upload is left unread. */
export function addBodyParsers(fastify: FastifyInstance): void {
  const reader = new BodyReader();
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', async (request: FastifyRequest) => {
    const route = request.routeOptions.url;
    if (route === UPLOADS && request.mediaType === 'application/octet-stream') return request.raw;
    const bytes = await reader.read(request);
    return route === READS_ITS_OWN_BODY ? bytes : parseJson(bytes);
  });
  fastify.addHook('onSend', (request, reply, payload, done) => {
    reader.release(request);
    // The rest of a refused body is read and dropped. Closing would reset a client that is still sending, unanswered.
    if (reply.statusCode === 413) reply.removeHeader('connection');
    done(null, payload);
  });
}

function parseJson(bytes: Buffer): unknown {
  if (bytes.length === 0) return undefined;
  if (!isUtf8(bytes)) throw new UsageError('the body is not UTF-8');
  checkJsonLimits(bytes, MAX_JSON_DEPTH);
  try {
    return JSON.parse(bytes.toString().trim());
  } catch (error) {
    throw new UsageError(`the body is not JSON: ${messageOf(error)}`);
  }
}

/** Reads bodies within the limit of each caller, and of all the requests that are not yet answered. */
class BodyReader {
  readonly #held = new WeakMap<FastifyRequest, number>();
  #bytesInHand = 0;

  read(request: FastifyRequest): Promise<Buffer> {
    const { raw, headers, caller } = request;
    const most = limitsFor(caller).bodyBytes;
    const chunks: Buffer[] = [];
    let size = 0;
    return new Promise((resolve, reject) => {
      const stop = () => {
        clearTimeout(timer);
        raw.off('data', take).off('end', end).off('close', cutOff);
      };
      const refuse = (status: number, detail: string) => {
        stop();
        reject(new HttpException(detail, status));
      };
      const tooLarge = () => refuse(413, `the body is over ${most} bytes: send it in parts`);
      const cutOff = () => refuse(400, 'the body was cut off');
      const take = (chunk: Buffer) => {
        chunks.push(chunk);
        if ((size += chunk.length) > most) tooLarge();
        else if (!this.#hold(request, size)) refuse(503, 'too many requests are waiting: try again shortly');
      };
      const end = () => {
        stop();
        resolve(chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks));
      };
      const timer = setTimeout(refuse, BODY_TIMEOUT_MS, 408, 'the body took over a minute to arrive').unref();
      if (Number(headers['content-length']) > most) return tooLarge();
      if ((headers['content-encoding'] ?? 'identity') !== 'identity') return refuse(415, 'send the body uncompressed');
      raw.on('data', take).on('end', end).on('close', cutOff);
    });
  }

  release(request: FastifyRequest): void {
    this.#bytesInHand -= this.#held.get(request) ?? 0;
    this.#held.delete(request);
  }

  #hold(request: FastifyRequest, size: number): boolean {
    const bytes = Math.max(size, LEAST_BODY_BYTES);
    this.#bytesInHand += bytes - (this.#held.get(request) ?? 0);
    this.#held.set(request, bytes);
    return this.#bytesInHand <= MAX_BYTES_IN_HAND;
  }
}
