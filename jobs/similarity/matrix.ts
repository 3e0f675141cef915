/** Compressed sparse rows: row r holds the entries from `starts[r]` up to `starts[r + 1]`. */
export interface Matrix {
  height: number;
  width: number;
  starts: Int32Array;
  columns: Int32Array;
  /** Left out where every entry is 1. */
  values?: Float32Array;
}

/** Each row of the result lists its columns in rising order. */
export function transpose({ height, width, starts, columns, values }: Matrix): Matrix {
  const turnedStarts = new Int32Array(width + 1);
  for (let at = 0; at < columns.length; at++) turnedStarts[columns[at]! + 1]!++;
  for (let column = 0; column < width; column++) turnedStarts[column + 1]! += turnedStarts[column]!;
  const next = turnedStarts.slice(0, width);
  const rows = new Int32Array(columns.length);
  const turnedValues = values && new Float32Array(columns.length);
  for (let row = 0; row < height; row++) {
    for (let at = starts[row]!; at < starts[row + 1]!; at++) {
      const to = next[columns[at]!]!++;
      rows[to] = row;
      if (turnedValues) turnedValues[to] = values[at]!;
    }
  }
  return { height: width, width: height, starts: turnedStarts, columns: rows, values: turnedValues };
}

/** The rows named, in that order. */
export function selectRows({ width, starts, columns, values }: Matrix, rows: ArrayLike<number>): Matrix {
  const newStarts = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) newStarts[i + 1] = newStarts[i]! + starts[rows[i]! + 1]! - starts[rows[i]!]!;
  const newColumns = new Int32Array(newStarts[rows.length]!);
  const newValues = values && new Float32Array(newColumns.length);
  for (let i = 0, to = 0; i < rows.length; i++) {
    for (let at = starts[rows[i]!]!; to < newStarts[i + 1]!; at++, to++) {
      newColumns[to] = columns[at]!;
      if (newValues) newValues[to] = values[at]!;
    }
  }
  return { height: rows.length, width, starts: newStarts, columns: newColumns, values: newValues };
}

/** A matrix with |row|² for each row. */
export interface Measured extends Matrix {
  squares: Float64Array;
}

export function measure(matrix: Matrix): Measured {
  const { height, starts, values } = matrix;
  const squares = new Float64Array(height);
  for (let row = 0; row < height; row++) {
    for (let at = starts[row]!; at < starts[row + 1]!; at++) squares[row]! += values ? values[at]! ** 2 : 1;
  }
  return { ...matrix, squares };
}

/** The same rows, holding only the columns that `keep` marks with 1. */
export function selectColumns({ height, width, starts, columns, values }: Matrix, keep: Uint8Array): Matrix {
  let size = 0;
  for (let at = 0; at < columns.length; at++) size += keep[columns[at]!]!;
  const newStarts = new Int32Array(height + 1);
  const newColumns = new Int32Array(size);
  const newValues = values && new Float32Array(size);
  for (let row = 0, to = 0; row < height; newStarts[++row] = to) {
    for (let at = starts[row]!; at < starts[row + 1]!; at++) {
      if (!keep[columns[at]!]) continue;
      if (newValues) newValues[to] = values[at]!;
      newColumns[to++] = columns[at]!;
    }
  }
  return { height, width, starts: newStarts, columns: newColumns, values: newValues };
}

/** How many rows hold each column. */
export function columnLengths({ width, columns }: Matrix): Int32Array {
  const lengths = new Int32Array(width);
  for (let at = 0; at < columns.length; at++) lengths[columns[at]!]!++;
  return lengths;
}

/** Row b of the result lists the places at which `labels` holds b, rising. A negative label is left out. */
export function membersOf(labels: Int32Array, count: number): Matrix {
  const starts = new Int32Array(labels.length + 1);
  for (let i = 0; i < labels.length; i++) starts[i + 1] = starts[i]! + Number(labels[i]! >= 0);
  return transpose({ height: labels.length, width: count, starts, columns: labels.filter((label) => label >= 0) });
}

export const rowOf = ({ starts, columns }: Matrix, row: number): Int32Array =>
  columns.subarray(starts[row], starts[row + 1]);

/** `count` of the numbers below `height`, rising: one from each of `count` equal stretches, at an irregular place in it. */
export function spreadRows(height: number, count = height): Int32Array {
  const rows = new Int32Array(Math.min(height, count));
  const edge = (i: number) => Math.floor((i * height) / rows.length);
  return rows.map((_, i) => edge(i) + Math.floor(((i * Math.SQRT2) % 1) * (edge(i + 1) - edge(i))));
}
