import type { HotWindow } from '../../schema/config/jobs.js';
import type { Scored } from '../../schema/id.js';

const LONG = 1000;
const MOST_AGE_MS = 1000;

/** A shop with groups reads its hot lists to the end, to add up variants. A long one is then used again for a second. */
export class LongHotLists {
  readonly #kept = new Map<string, { list: readonly Scored[]; count: number; readAt: number }>();

  async get(window: HotWindow, count: number, read: () => Promise<readonly Scored[]>): Promise<readonly Scored[]> {
    const now = performance.now();
    const kept = this.#kept.get(window.name);
    if (kept?.count === count && now - kept.readAt < MOST_AGE_MS) return kept.list;
    const list = await read();
    if (list.length > LONG) this.#kept.set(window.name, { list, count, readAt: now });
    return list;
  }
}
