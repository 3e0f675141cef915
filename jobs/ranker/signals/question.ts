import type { RowReader } from '../../rows/rows.js';
import type { Head } from '../state/numbering.js';
import type { Trail } from '../state/trail.js';

/** Whom a list is for. Learning and serving ask in the same way. */
export interface Question {
  rows: RowReader;
  head: Head;
  /** The numbers of the user and their visitors, who are not their own peers. */
  users: readonly number[];
  trail: Trail;
  /** Such as `sex=female`. */
  audience: readonly string[];
  /** Traits straight from the catalogue. A product with no events goes by a negative number, and has only these. */
  described?: ReadonlyMap<number, Uint16Array>;
}

/** How many of the trail's latest products make up its last step, up to `most`. */
export function lastStepSize(trail: Trail, most: number): number {
  let size = Math.min(1, trail.length);
  while (size < most && size < trail.length && trail.stepsAgo(size) === trail.stepsAgo(0)) size++;
  return size;
}
