import { defineTable, type Table } from '../../rows/table.js';
import { placesOfHighest } from '../select.js';
import { packed, packList, unpackList } from './packing.js';

/** Weights are whole numbers, in which this stands for 1. */
export const UNIT = 120;
const MOST_WEIGHT = 2 ** 29;
const FIRST_ROOM = 12;
export const MOST_PARTNERS = 128;
const KEPT_PARTNERS = (MOST_PARTNERS * 3) / 4;

/** The columns of `coOccurrences`. `NEXT`: in the very next step. `AFTER`, `BEFORE`: within a few products, by 1/distance. */
export const [NEXT, NEXT_LATELY, AFTER, BEFORE] = [0, 1, 2, 3];

const NO_CELLS = new Int32Array(0);
const strengths = new Float32Array(MOST_PARTNERS);

/** How often other products occur with one product: its partners, each with `columns` weights. A full row drops its weakest quarter, so the heavy hitters stay. */
export class CoOccurrences {
  size = 0;
  room = 0;
  /** `room` products, then `columns` weights for each. */
  cells = NO_CELLS;
  /** The day that `NEXT_LATELY` has been faded to. */
  day = 0;
  /** The numbers of the users who came to the product last, oldest first. */
  readonly shoppers: number[] = [];

  constructor(readonly columns: number) {}

  /** Where the product's weights start in `cells`, or -1. */
  find(product: number): number {
    const { cells, size } = this;
    for (let i = 0; i < size; i++) if (cells[i] === product) return this.room + i * this.columns;
    return -1;
  }

  weight(product: number, column: number): number {
    const at = this.find(product);
    return at < 0 ? 0 : this.cells[at + column]!;
  }

  /** As `find`, but makes a place for a product that has none. */
  open(product: number): number {
    const found = this.find(product);
    if (found >= 0) return found;
    if (this.size === MOST_PARTNERS) this.#dropWeakest();
    else if (this.size === this.room) this.#grow();
    this.cells[this.size] = product;
    return this.room + this.size++ * this.columns;
  }

  add(at: number, weight: number): void {
    this.cells[at] = Math.min(MOST_WEIGHT, this.cells[at]! + Math.round(weight * UNIT));
  }

  /** Lowers each of the weights to this product, but not below 0. */
  subtract(product: number, weight: number): void {
    const { cells } = this;
    const start = this.find(product);
    if (start < 0) return;
    for (let at = start; at < start + this.columns; at++)
      cells[at] = Math.max(0, cells[at]! - Math.round(weight * UNIT));
  }

  scale(column: number, factor: number): void {
    const { cells, columns, room } = this;
    for (let at = room + column; at < room + this.size * columns; at += columns) cells[at] = cells[at]! * factor;
  }

  #grow(): void {
    const { cells, room, size } = this;
    this.room = Math.min(MOST_PARTNERS, Math.max(FIRST_ROOM, 2 * room));
    this.cells = new Int32Array(this.room * (1 + this.columns));
    for (let i = 0; i < size; i++) this.cells[i] = cells[i]!;
    for (let i = 0; i < size * this.columns; i++) this.cells[this.room + i] = cells[room + i]!;
  }

  /** Among equals, the newer partner stays. */
  #dropWeakest(): void {
    const { cells, columns, room, size } = this;
    for (let i = 0; i < size; i++) {
      let strength = i / size;
      for (let column = 0; column < columns; column++) strength += cells[room + i * columns + column]!;
      strengths[i] = strength;
    }
    let kept = 0;
    for (const i of placesOfHighest(strengths, size, KEPT_PARTNERS)) {
      cells[kept] = cells[i]!;
      for (let c = 0; c < columns; c++) cells[room + kept * columns + c] = cells[room + i * columns + c]!;
      kept++;
    }
    cells.fill(0, room + kept * columns);
    this.size = kept;
  }
}

function coOccurrenceTable(name: string, columns: number): Table<CoOccurrences> {
  return defineTable<CoOccurrences>({
    name,
    empty: () => new CoOccurrences(columns),
    encode({ cells, day, room, shoppers, size }) {
      const { ints } = packed;
      ints[0] = size;
      ints[1] = day;
      const at = packList(shoppers, 2);
      ints.set(cells, at);
      ints.copyWithin(at + size, at + room, at + room + size * columns);
      return packed.bytes.subarray(0, 4 * (at + size * (1 + columns)));
    },
    decode(bytes) {
      packed.bytes.set(bytes);
      const row = new CoOccurrences(columns);
      row.size = row.room = packed.ints[0]!;
      row.day = packed.ints[1]!;
      row.cells = packed.ints.slice(unpackList(row.shoppers, 2), bytes.length / 4);
      return row;
    },
  });
}

/** A product's number → what users chose around it, and who they were. */
export const coOccurrences = coOccurrenceTable('r_links', 4);

/** A product's number → the orders that it shared with other products. */
export const coPurchases = coOccurrenceTable('r_order_links', 1);

/** `pathKey` → what came next after those two products in a row. Only frequent paths have a row. */
export const pathCounts = coOccurrenceTable('r_path_links', 1);

export const pathKey = (first: number, second: number): number => (first % 2 ** 26) * 2 ** 26 + (second % 2 ** 26);

const LATELY_HALF_LIFE_DAYS = 7;
export const fadeOver = (days: number): number => 2 ** (-Math.max(0, days) / LATELY_HALF_LIFE_DAYS);
