import { Redis } from 'ioredis';
import { UnavailableError, UsageError } from '../../../schema/errors.js';
import { callServer, readCertificateAuthority, type ServerSettings } from '../calls/server-calls.js';

/** Short enough that a recommendation still answers within a second. */
export const QUICK_MS = 750;
export const SLOW_MS = 5000;

/** While it is not connected, calls fail at once instead of queueing, and it reconnects in the background. */
export class RedisConnection {
  readonly #redis: Redis;
  #firstAttempt: Promise<unknown> | undefined;
  #hasTried = false;
  #fault = 'not connected';

  constructor({ redisUrl, prefix, tlsCaFile }: ServerSettings) {
    if (!redisUrl || !/^rediss?:\/\//.test(redisUrl)) {
      throw new UsageError('the Redis address must be redis://[user:password@]host:port, or rediss:// for TLS');
    }
    this.#redis = new Redis(redisUrl, {
      ...(redisUrl.startsWith('rediss:') && { tls: { ca: readCertificateAuthority(tlsCaFile) } }),
      keyPrefix: prefix,
      lazyConnect: true,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      connectTimeout: SLOW_MS,
      socketTimeout: SLOW_MS,
      retryStrategy: (attempt) => Math.min(100 * attempt, 1000),
      // After a failover the old primary refuses writes: connecting again finds the new one.
      reconnectOnError: ({ message }) => message.startsWith('READONLY'),
    });
    this.#redis.on('error', (error: NodeJS.ErrnoException) => (this.#fault = error.message || String(error.code)));
    this.#redis.on('ready', () => (this.#fault = 'the connection was lost'));
  }

  isDown(): boolean {
    void this.#connect();
    return this.#hasTried && this.#redis.status !== 'ready';
  }

  #connect(): Promise<unknown> {
    return (this.#firstAttempt ??= callServer('redis', 'connect', SLOW_MS, () => this.#redis.connect())
      .catch(() => {})
      .then(() => (this.#hasTried = true)));
  }

  async call<Result>(name: string, deadlineMs: number, work: (redis: Redis) => Promise<Result>): Promise<Result> {
    // A process that is starting is busy, so its first connection has longer than a call does.
    await this.#connect();
    if (this.#redis.status !== 'ready') throw new UnavailableError('redis', this.#fault);
    return callServer('redis', name, deadlineMs, () => work(this.#redis));
  }

  /** Runs Lua, which Redis does as one step. */
  script<Result>(name: string, deadlineMs: number, lua: string, keys: string[], values: (string | number)[]) {
    const all = [...keys, ...values];
    return this.call(name, deadlineMs, (redis) => redis.eval(lua, keys.length, all as string[]) as Promise<Result>);
  }

  close(): void {
    this.#firstAttempt ??= Promise.resolve();
    this.#redis.disconnect();
  }
}
