import { z } from 'zod';
import { byScore, type Scored } from '../../schema/id.js';
import { fromCursor, toCursor } from '../ports/cursors.js';
import type { Page, PageRequest } from '../ports/stores.js';

const lastShown = z.tuple([z.string(), z.number()]);

/** A page of entries that are in `byScore` order. Scores only grow, so no entry is shown twice. */
export function rankedPage(ranked: readonly Scored[], { limit, cursor }: PageRequest): Page<Scored> {
  const after = fromCursor(cursor, lastShown);
  const rest = after ? ranked.filter((entry) => byScore(entry, after) > 0) : ranked;
  const items = rest.slice(0, limit);
  return { items, next: rest.length > limit ? toCursor(items.at(-1)) : undefined };
}
