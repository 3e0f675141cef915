import { Tally } from '../rows/tally.js';
import type { Search } from './best-lists.js';
import { spreadRows } from './matrix.js';
import type { NamedMatrix } from './matrix-builder.js';

/** Only this many lists are in memory at a time. */
const ROWS_AT_ONCE = 16_384;
/** Scores are kept to six decimals, which halves a stored row. */
const SCORE_STEPS = 1e6;

/** Each row that has neighbours, with them best first. The score is cos(a, b) = a·b / (|a| |b|). */
export function* neighbourRows({ matrix, rowIds }: NamedMatrix, search: Search): Generator<[string, Tally]> {
  const { squares } = matrix;
  const order = spreadRows(matrix.height);
  for (let first = 0; first < order.length; first += ROWS_AT_ONCE) {
    const queries = order.subarray(first, first + ROWS_AT_ONCE);
    const { rows, scores, sizes, capacity } = search.find(queries);
    for (let list = 0; list < queries.length; list++) {
      const row = queries[list]!;
      const neighbours = new Tally();
      for (let at = list * capacity; at < list * capacity + sizes[list]!; at++) {
        neighbours.keys.push(rowIds[rows[at]!]!);
        neighbours.counts.push(
          Math.max(1, Math.round(SCORE_STEPS * Math.sqrt(scores[at]! / squares[row]!))) / SCORE_STEPS,
        );
      }
      if (neighbours.size) yield [rowIds[row]!, neighbours];
    }
  }
}
