import { compareIds, type Scored } from '../../schema/id.js';
import { countingSort, placesUpTo } from './counting-sort.js';

const [ROW, COLUMN, COUNT, WIDTH] = [0, 1, 2, 3];

/** Cells in the order they were set, in a form that is cheap to send to another thread. */
export interface PackedCells {
  /** JSON: the table's name, the keys of its rows, and its columns. */
  names: string;
  /** For each cell: the places of its row and column among the names, and its count. */
  cells: Uint32Array;
}

function numberIn(numbers: Map<string, number>, name: string): number {
  let number = numbers.get(name);
  if (number === undefined) numbers.set(name, (number = numbers.size));
  return number;
}

/** The cells of one table that were set since the last checkpoint. */
export class CellJournal {
  readonly #rows = new Map<string, number>();
  readonly #columns = new Map<string, number>();
  #cells = new Uint32Array(64 * WIDTH);
  #used = 0;

  constructor(private readonly table: string) {}

  set(key: string, column: string, count: number): void {
    if (this.#used === this.#cells.length) {
      const grown = new Uint32Array(2 * this.#used);
      grown.set(this.#cells);
      this.#cells = grown;
    }
    this.#cells[this.#used++] = numberIn(this.#rows, key);
    this.#cells[this.#used++] = numberIn(this.#columns, column);
    this.#cells[this.#used++] = count;
  }

  pack(): PackedCells {
    const names = JSON.stringify([this.table, [...this.#rows.keys()], [...this.#columns.keys()]]);
    return { names, cells: this.#cells.slice(0, this.#used) };
  }
}

/** Each row with the last count of each of its columns. Rows and columns come in the order of their ids. */
export function* rowsOf({ names, cells }: PackedCells): Generator<[table: string, key: string, cells: Scored[]]> {
  const [table, keys, columns] = JSON.parse(names) as [string, string[], string[]];
  const sortBy = (order: Uint32Array, field: number, ids: string[]) => {
    const ranks = new Uint32Array(ids.length);
    [...ids.keys()].sort((a, b) => compareIds(ids[a]!, ids[b]!)).forEach((number, rank) => (ranks[number] = rank));
    return countingSort(order, ids.length, (place) => ranks[cells[place * WIDTH + field]!]!);
  };
  const order = sortBy(sortBy(placesUpTo(cells.length / WIDTH), COLUMN, columns), ROW, keys);

  let changes: Scored[] = [];
  for (let i = 0; i < order.length; i++) {
    const at = order[i]! * WIDTH;
    const next = i + 1 < order.length ? order[i + 1]! * WIDTH : -1;
    const endsRow = next < 0 || cells[next + ROW] !== cells[at + ROW];
    if (endsRow || cells[next + COLUMN] !== cells[at + COLUMN]) {
      changes.push([columns[cells[at + COLUMN]!]!, cells[at + COUNT]!]);
    }
    if (!endsRow) continue;
    yield [table, keys[cells[at + ROW]!]!, changes];
    changes = [];
  }
}
