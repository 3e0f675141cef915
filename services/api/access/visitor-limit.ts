import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { DAY_MS } from '../../../schema/time.js';
import { clientOf } from './rate-limit.js';

/** Memory is counted in visitors, of about 100 bytes each. A client's own record weighs as much as four. */
const MOST_VISITORS = 500_000;
const CLIENT_SIZE = 4;

/** Admits the first few visitors of each client. One gives up its place by staying away for a day. */
export class VisitorLimit {
  /** Client → a visitor's hash → when it was last seen, oldest first. */
  readonly #clients = new LRUCache<string, Map<string, number>>({
    maxSize: MOST_VISITORS,
    sizeCalculation: ({ size }) => CLIENT_SIZE + size,
  });

  constructor(private readonly perClient: number) {}

  /** `nowMs` must never go back. */
  admits(address: string, visitorId: string, nowMs: number): boolean {
    const client = clientOf(address);
    const seenAt = this.#clients.get(client) ?? new Map<string, number>();
    for (const [visitor, time] of seenAt) {
      if (nowMs - time < DAY_MS) break;
      seenAt.delete(visitor);
    }
    // The id may be a slice of a large body, which it would keep alive.
    const visitor = hash('sha256', visitorId, 'base64');
    if (!seenAt.delete(visitor) && seenAt.size >= this.perClient) return false;
    seenAt.set(visitor, nowMs);
    // The cache weighs an entry only when it is added.
    this.#clients.delete(client);
    this.#clients.set(client, seenAt);
    return true;
  }
}
