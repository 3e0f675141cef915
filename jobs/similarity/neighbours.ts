import { Tally } from '../rows/tally.js';
import { squaredLengths, transpose } from './matrix.js';
import type { NamedMatrix } from './matrix-builder.js';
import { NEIGHBOURS } from './tables.js';

/** cos(a, b) = a·b / (|a| |b|), where a·b is summed over only the rows that share a column with a. */
export function* neighbourRows({ matrix, rowIds }: NamedMatrix): Generator<[string, Tally]> {
  const index = transpose(matrix);
  const squares = squaredLengths(matrix);
  const dots = new Float64Array(matrix.height);
  for (let row = 0; row < matrix.height; row++) {
    const touched: number[] = [];
    for (let at = matrix.starts[row]!; at < matrix.starts[row + 1]!; at++) {
      const column = matrix.columns[at]!;
      const weight = matrix.values?.[at] ?? 1;
      for (let entry = index.starts[column]!; entry < index.starts[column + 1]!; entry++) {
        const other = index.columns[entry]!;
        if (other === row) continue;
        if (dots[other] === 0) touched.push(other);
        dots[other]! += weight * (index.values?.[entry] ?? 1);
      }
    }
    // One division of whole numbers, so that equal cosines are equal to the last bit.
    for (const other of touched) dots[other] = dots[other]! ** 2 / (squares[row]! * squares[other]!);
    const cut = Float64Array.from(touched, (other) => dots[other]!).sort()[touched.length - NEIGHBOURS] ?? 0;
    const best = touched
      .filter((other) => dots[other]! >= cut)
      .sort((a, b) => dots[b]! - dots[a]! || a - b)
      .slice(0, NEIGHBOURS);
    const list = new Tally(
      best.map((other) => rowIds[other]!),
      best.map((other) => Math.sqrt(dots[other]!)),
    );
    for (const other of touched) dots[other] = 0;
    if (list.size) yield [rowIds[row]!, list];
  }
}
