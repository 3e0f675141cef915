import type { RowReader } from '../../rows/rows.js';
import type { Head } from '../state/numbering.js';
import type { UserSequence } from '../state/user-sequence.js';

/** Whom a list is for. Training and serving use the same kind of query. */
export interface Query {
  rows: RowReader;
  head: Head;
  /** The numbers of the user and their visitors, who are not their own peers. */
  users: readonly number[];
  sequence: UserSequence;
  /** Such as `sex=female`. */
  audience: readonly string[];
  /** Item features straight from the catalogue. A product with no events goes by a negative number, and has only these. */
  itemFeatures?: ReadonlyMap<number, Uint16Array>;
}

/** How many of the sequence's latest products make up its last step, up to `most`. */
export function lastStepSize(sequence: UserSequence, most: number): number {
  let size = Math.min(1, sequence.length);
  while (size < most && size < sequence.length && sequence.stepsAgo(size) === sequence.stepsAgo(0)) size++;
  return size;
}
