import type { Matrix } from './matrix.js';

export interface RowGroups {
  /** Equal rows have the same group. An empty row has -1. */
  groupOf: Int32Array;
  /** The first row of each group. */
  firsts: number[];
}

/** Finds the rows that are equal, in whatever order they list their columns. */
export function groupEqualRows({ height, width, starts, columns, values }: Matrix): RowGroups {
  const groupOf = new Int32Array(height).fill(-1);
  const firsts: number[] = [];
  const mask = 2 ** Math.ceil(Math.log2(2 * height + 1)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const spread = new Float32Array(width);

  const equalsSpread = (row: number, length: number) => {
    if (starts[row + 1]! - starts[row]! !== length) return false;
    for (let at = starts[row]!; at < starts[row + 1]!; at++) {
      if (spread[columns[at]!] !== (values ? values[at] : 1)) return false;
    }
    return true;
  };

  for (let row = 0; row < height; row++) {
    const from = starts[row]!;
    const to = starts[row + 1]!;
    if (from === to) continue;
    let hash = 0;
    for (let at = from; at < to; at++) {
      const value = (spread[columns[at]!] = values ? values[at]! : 1);
      const bits = Math.imul(columns[at]! + Math.imul(value, 0x3c6ef372), 0x85ebca6b);
      hash = (hash + Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35)) | 0;
    }
    let slot = (hash ^ (hash >>> 16)) & mask;
    while (slots[slot]! >= 0 && !equalsSpread(firsts[slots[slot]!]!, to - from)) slot = (slot + 1) & mask;
    if (slots[slot]! < 0) slots[slot] = firsts.push(row) - 1;
    groupOf[row] = slots[slot]!;
    for (let at = from; at < to; at++) spread[columns[at]!] = 0;
  }
  return { groupOf, firsts };
}
