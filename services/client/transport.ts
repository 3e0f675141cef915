import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CallOptions, FreshetOptions } from './types.js';

const RETRIED_STATUSES = new Set([408, 429, 502, 503, 504]);
const FIRST_BACKOFF_MS = 200;

/** When the service asks for a longer wait than this, the caller is told instead. */
const LONGEST_WAIT_MS = 30_000;

/** A request that failed for good, or for longer than its retries lasted. */
export class FreshetRequestError extends Error {
  override readonly name = 'FreshetRequestError';

  constructor(
    message: string,
    /** Undefined when no answer came. */
    readonly status?: number,
    /** The RFC 9457 document of the answer, if it was one. */
    readonly problem?: Record<string, unknown>,
    readonly retryAfterMs?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export interface Call extends CallOptions {
  query?: object;
  body?: unknown;
}

/** Sends JSON and retries. It must be given only requests that are harmless to repeat. */
export class Transport {
  readonly #base: URL;
  readonly #options: FreshetOptions;

  constructor(options: FreshetOptions) {
    if (!/^https?:\/\//.test(options.url)) throw new TypeError('url must begin with http:// or https://');
    this.#base = new URL(options.url);
    this.#options = options;
  }

  async send<Reply>(method: string, path: string, call: Call = {}): Promise<Reply> {
    const { signal, retries = this.#options.retries ?? 3 } = call;
    const body = JSON.stringify(call.body) as string | undefined;
    for (let attempt = 0; ; attempt++) {
      try {
        return await this.#attempt<Reply>(method, path, body, call);
      } catch (error) {
        signal?.throwIfAborted();
        if (!(error instanceof FreshetRequestError)) throw error;
        const { status, retryAfterMs = 0 } = error;
        const mayPass = (status === undefined || RETRIED_STATUSES.has(status)) && retryAfterMs <= LONGEST_WAIT_MS;
        if (!mayPass || attempt >= retries) throw error;
        const backoffMs = Math.min(LONGEST_WAIT_MS, FIRST_BACKOFF_MS * 2 ** attempt) * (0.5 + Math.random() / 2);
        await sleep(Math.max(retryAfterMs, backoffMs), undefined, { signal });
      }
    }
  }

  async #attempt<Reply>(method: string, path: string, body: string | undefined, call: Call): Promise<Reply> {
    const { key } = this.#options;
    const { signal, timeoutMs = this.#options.timeoutMs ?? 10_000 } = call;
    // Not fetch, which would read the ids `.` and `..` in a path as folders.
    const request = (this.#base.protocol === 'https:' ? httpsRequest : httpRequest)(this.#base, {
      method,
      path: this.#base.pathname.replace(/\/$/, '') + path + queryText(call.query),
      headers: { ...(key && { authorization: `Bearer ${key}` }), ...(body && { 'content-type': 'application/json' }) },
      signal,
    });
    const timer = setTimeout(() => request.destroy(new Error(`no answer within ${timeoutMs} ms`)), timeoutMs);
    let response: IncomingMessage;
    let answer: string;
    try {
      response = await new Promise((resolve, reject) => request.on('response', resolve).on('error', reject).end(body));
      answer = await text(response);
    } catch (cause) {
      const { message, code } = cause as NodeJS.ErrnoException;
      throw new FreshetRequestError(`${method} ${path}: ${message || code}`, undefined, undefined, undefined, {
        cause,
      });
    } finally {
      clearTimeout(timer);
    }
    const { statusCode: status = 0, headers } = response;
    const reply = parseJson(answer);
    if (status < 300 && (reply || status === 204)) return reply as Reply;
    const detail = reply?.detail ?? (status < 300 ? 'the answer is not JSON' : response.statusMessage);
    const retryAfterMs = Number(headers['retry-after']) * 1000 || undefined;
    throw new FreshetRequestError(`${method} ${path}: ${status} ${detail}`, status, reply, retryAfterMs);
  }
}

function queryText(query: object = {}): string {
  const parameters = new URLSearchParams();
  for (const [name, values] of Object.entries(query)) {
    for (const value of [values ?? []].flat()) {
      parameters.append(name, value instanceof Date ? value.toISOString() : String(value));
    }
  }
  return parameters.size ? `?${parameters}` : '';
}

function parseJson(answer: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(answer) as Record<string, unknown>;
  } catch {
    return undefined;
  }
}
