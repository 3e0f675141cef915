import { isIPv6 } from 'node:net';
import { LRUCache } from 'lru-cache';
import { MINUTE_MS, SECOND_MS } from '../../../schema/time.js';

const MOST_CLIENTS = 100_000;

/** An IPv4 address, or the first 64 bits of an IPv6 one, since a subscriber is given all of the rest. */
export function clientOf(address: string): string {
  const bare = address.replace(/^\[(.*)\](?::\d+)?$|^(?:::ffff:)?([\d.]+)(?::\d+)?$/i, '$1$2');
  if (!isIPv6(bare)) return bare.slice(0, 64);
  const [head = [], tail = []] = bare.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':');
}

/** A token bucket for each client. It holds a minute's allowance, and refills evenly. */
export class RateLimit {
  readonly #costMs: number;
  /** When each client's bucket will be full again. */
  readonly #fullAt = new LRUCache<string, number>({ maxSize: MOST_CLIENTS, sizeCalculation: () => 1 });

  constructor(perMinute: number) {
    this.#costMs = MINUTE_MS / perMinute;
  }

  /** Takes a token and returns 0, or else returns the seconds until there is one. */
  take(address: string, now: number): number {
    const client = clientOf(address);
    const owedMs = Math.max(0, (this.#fullAt.get(client) ?? now) - now) + this.#costMs;
    // Half a token of slack absorbs rounding.
    if (owedMs > MINUTE_MS + this.#costMs / 2) return Math.ceil((owedMs - MINUTE_MS) / SECOND_MS);
    this.#fullAt.set(client, now + owedMs);
    return 0;
  }
}
