import type { BestLists } from './best-lists.js';

/** A neighbour counts if its score is within this of the true last one. */
export const RECALL_TOLERANCE = 0.001;

/** The share of the true neighbours' places that `found` fills. Both are sorted; `squares` is |query|² for each list. */
export function recallOf(found: BestLists, truth: BestLists, squares: ArrayLike<number>): number {
  let wanted = 0;
  let hits = 0;
  for (let list = 0; list < truth.count; list++) {
    const cosine = ({ scores, capacity }: BestLists, rank: number) =>
      Math.sqrt(scores[list * capacity + rank]! / squares[list]!);
    const size = truth.sizes[list]!;
    wanted += size;
    for (let rank = 0; rank < found.sizes[list]!; rank++) {
      if (cosine(found, rank) >= cosine(truth, size - 1) - RECALL_TOLERANCE) hits++;
    }
  }
  return wanted ? hits / wanted : 1;
}
