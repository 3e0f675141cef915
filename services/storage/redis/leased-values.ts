import { randomUUID } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { UnavailableError } from '../../../schema/errors.js';
import { QUICK_MS, SLOW_MS, type RedisConnection } from './connection.js';

/** If a writer dies between changing the tables and revoking the lease, values are stale for at most this long. */
const LEASE_MS = 5000;
const KEEP_UNREAD_MS = 3_600_000;

const TAKE_LEASE = `
  redis.call('set', KEYS[1], ARGV[1], 'nx', 'px', ARGV[2])
  return redis.call('get', KEYS[1])`;

const FETCH = `
  redis.call('pexpire', KEYS[1], ARGV[1])
  return redis.call('hmget', KEYS[1], 'lease', 'json')`;

// Under a lease that still holds, a value is current whatever its version: a rebuild may lower the counts.
const STORE = `
  local held = redis.call('get', KEYS[1]) == ARGV[1]
  if not held and tonumber(ARGV[2]) <= tonumber(redis.call('hget', KEYS[2], 'version') or -1) then return 0 end
  redis.call('hset', KEYS[2], 'lease', ARGV[1], 'version', ARGV[2], 'json', ARGV[3])
  return redis.call('pexpire', KEYS[2], ARGV[4])`;

export interface Versioned<Value> {
  /** Grows with each change to the rows that the value is made from. */
  version: number;
  value: Value;
}

/**
 * Values that Redis holds on behalf of the tables. A reader takes the lease before it reads the tables, and a job
 * revokes the lease after it writes them. So a value stored under the current lease includes every finished write, and
 * one that is stale or flushed is made again by whoever needs it first.
 */
export class LeasedValues<Value> {
  readonly #known = new LRUCache<string, { lease: string; value: Promise<Value> }>({ max: 16 });

  constructor(
    private readonly connection: RedisConnection,
    private readonly leaseKey: string,
  ) {}

  async get(key: string, derive: () => Promise<Versioned<Value>>): Promise<Value> {
    const offer = [randomUUID(), LEASE_MS];
    const lease = await this.connection.script<string>('lease', QUICK_MS, TAKE_LEASE, [this.leaseKey], offer);
    const known = this.#known.get(key);
    if (known?.lease === lease) return known.value;
    const value = this.#fetch(key, lease, derive);
    this.#known.set(key, { lease, value });
    value.catch(() => this.#known.delete(key));
    return value;
  }

  async revoke(): Promise<void> {
    await this.connection.call('revoke', SLOW_MS, (redis) => redis.del(this.leaseKey));
  }

  async #fetch(key: string, lease: string, derive: () => Promise<Versioned<Value>>): Promise<Value> {
    const { connection } = this;
    const [storedLease, json] = await connection.script<string[]>('fetch', QUICK_MS, FETCH, [key], [KEEP_UNREAD_MS]);
    if (json && storedLease === lease) return JSON.parse(json) as Value;
    let fresh: Versioned<Value>;
    try {
      fresh = await derive();
    } catch (error) {
      // While the tables are down no job can change them, so what Redis has is as good as any.
      if (json && error instanceof UnavailableError) return JSON.parse(json) as Value;
      throw error;
    }
    const fields = [lease, fresh.version, JSON.stringify(fresh.value), KEEP_UNREAD_MS];
    await connection.script('store', QUICK_MS, STORE, [this.leaseKey, key], fields);
    return fresh.value;
  }
}
