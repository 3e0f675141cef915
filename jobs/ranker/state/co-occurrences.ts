import { defineTable, type Table } from '../../rows/table.js';
import { placesOfHighest } from '../select.js';
import { copyInts, packed, packedBytes } from './packing.js';

/** Weights are whole numbers, in which this stands for 1. */
export const UNIT = 120;
const MOST_WEIGHT = 2 ** 29;
export const MOST_PARTNERS = 128;
const KEPT_PARTNERS = (MOST_PARTNERS * 3) / 4;
/** A row that keeps shoppers has room for this many for each partner. The most is a power of 2. */
const SHOPPERS_PER_ROOM = 2;
export const MOST_SHOPPERS = SHOPPERS_PER_ROOM * MOST_PARTNERS;
const RING_MASK = MOST_SHOPPERS - 1;
/** With one column, the first cells take 64 bytes, up to which V8 needs no ArrayBuffer for them. */
const FIRST_ROOM = 8;
/** A row that is read is usually about to be added to. */
const SPARE_ROOM = 2;

/** The columns of `coOccurrences`. `NEXT`: in the very next step. `AFTER`, `BEFORE`: within a few products, by 1/distance. */
export const [NEXT, NEXT_LATELY, AFTER, BEFORE] = [0, 1, 2, 3];

/** Where in `packed` a row's cells are laid out, past the longest stored row. */
const SCRATCH = 1024;
const NO_CELLS = new Int32Array(0);
/** Cells that dropped rows gave back, by length. Each new ArrayBuffer brings the next full garbage collection nearer. */
const spareCells = new Map<number, Int32Array<ArrayBuffer>[]>();
const MOST_SPARE_CELLS = 600;
const strengths = new Float32Array(MOST_PARTNERS);

/** How often other products occur with one product: its partners, each with `columns` weights. A full row drops its weakest quarter, so the heavy hitters stay. */
export class CoOccurrences {
  size = 0;
  room = 0;
  /** `room` products, then `columns` weights for each, then the shoppers. Unused weights are 0. */
  cells = NO_CELLS;
  /** The day that `NEXT_LATELY` has been faded to. */
  day = 0;
  /** How many of the users who came to the product last are kept. */
  shoppers = 0;
  /** The shoppers are a ring, which starts here. It is 0 until the ring is full. */
  #oldest = 0;

  /** `width` is the cells for each unit of `room`. */
  constructor(
    readonly columns: number,
    readonly width: number,
  ) {}

  /** A user's number. 0 is the place of the oldest. */
  shopper(place: number): number {
    return this.cells[this.#shopperAt(place)]!;
  }

  /** In a full ring, the oldest makes way. */
  addShopper(user: number): void {
    if (this.shoppers === MOST_SHOPPERS) this.#oldest = (this.#oldest + 1) & RING_MASK;
    else if (this.shoppers++ === SHOPPERS_PER_ROOM * this.room) this.#grow();
    this.cells[this.#shopperAt(this.shoppers - 1)] = user;
  }

  /** Oldest first. */
  listShoppers(): number[] {
    return Array.from({ length: this.shoppers }, (_, place) => this.shopper(place));
  }

  removeShopper(place: number): void {
    const others = this.listShoppers().toSpliced(place, 1);
    this.shoppers = this.#oldest = 0;
    for (const user of others) this.addShopper(user);
  }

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

  /** Adds the weights of the other row's partner at `place` to those of `partner`. */
  addFrom(other: CoOccurrences, place: number, partner: number): void {
    const at = this.open(partner);
    for (let column = 0; column < this.columns; column++) {
      const fade = column === NEXT_LATELY ? fadeOver(this.day - other.day) : 1;
      this.add(at + column, (fade * other.cells[other.room + place * this.columns + column]!) / UNIT);
    }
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

  /** Stored as integers: the size, the day, the count of shoppers, the shoppers, the partners, and their weights. */
  encode(): Uint8Array {
    const { cells, columns, room, shoppers, size } = this;
    const { ints } = packed;
    const ring = SCRATCH + room * (1 + columns);
    const partners = 3 + shoppers;
    ints[0] = size;
    ints[1] = this.day;
    ints[2] = shoppers;
    ints.set(cells, SCRATCH);
    copyInts(3, ring + this.#oldest, shoppers - this.#oldest);
    copyInts(partners - this.#oldest, ring, this.#oldest);
    copyInts(partners, SCRATCH, size);
    copyInts(partners + size, SCRATCH + room, size * columns);
    return packedBytes(partners + size * (1 + columns));
  }

  /** The reverse of `encode`, into an empty row. */
  decode(bytes: Uint8Array): this {
    const { columns } = this;
    const { ints } = packed;
    packed.bytes.set(bytes);
    const size = (this.size = ints[0]!);
    this.day = ints[1]!;
    const shoppers = (this.shoppers = ints[2]!);
    const needed = Math.max(size, Math.ceil(shoppers / SHOPPERS_PER_ROOM));
    const room = (this.room = Math.min(MOST_PARTNERS, FIRST_ROOM * Math.ceil((needed + SPARE_ROOM) / FIRST_ROOM)));
    const ring = SCRATCH + room * (1 + columns);
    copyInts(ring, 3, shoppers);
    copyInts(SCRATCH, 3 + shoppers, size);
    copyInts(SCRATCH + room, 3 + shoppers + size, size * columns);
    ints.fill(0, SCRATCH + room + size * columns, ring);
    const [length, spare] = [room * this.width, spareCells.get(room * this.width)?.pop()];
    spare?.set(ints.subarray(SCRATCH, SCRATCH + length));
    this.cells = spare ?? ints.slice(SCRATCH, SCRATCH + length);
    return this;
  }

  #shopperAt(place: number): number {
    return this.room * (1 + this.columns) + ((this.#oldest + place) & RING_MASK);
  }

  #grow(): void {
    const { cells, columns, room, size } = this;
    const more = (this.room = Math.min(MOST_PARTNERS, Math.max(FIRST_ROOM, 2 * room)));
    const grown = (this.cells = new Int32Array(more * this.width));
    for (let i = 0; i < size; i++) grown[i] = cells[i]!;
    for (let i = 0; i < size * columns; i++) grown[more + i] = cells[room + i]!;
    for (let from = room * (1 + columns), to = more * (1 + columns); from < cells.length;) grown[to++] = cells[from++]!;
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
    cells.fill(0, room + kept * columns, room + size * columns);
    this.size = kept;
  }
}

function coOccurrenceTable(name: string, columns: number, { keepsShoppers = false } = {}): Table<CoOccurrences> {
  const empty = () => new CoOccurrences(columns, 1 + columns + (keepsShoppers ? SHOPPERS_PER_ROOM : 0));
  return defineTable<CoOccurrences>({
    name,
    empty,
    encode: (row) => row.encode(),
    decode: (bytes) => empty().decode(bytes),
    recycle({ cells }) {
      const spare = spareCells.get(cells.length);
      if (!spare) spareCells.set(cells.length, [cells]);
      else if (spare.length < MOST_SPARE_CELLS) spare.push(cells);
    },
  });
}

/** A product's number → what users chose around it, and who they were. */
export const coOccurrences = coOccurrenceTable('r_links', 4, { keepsShoppers: true });

/** A product's number → the orders that it shared with other products. */
export const coPurchases = coOccurrenceTable('r_order_links', 1);

/** `pathKey` → what came next after those two products in a row. Only frequent paths have a row. */
export const pathCounts = coOccurrenceTable('r_path_links', 1);

export const pathKey = (first: number, second: number): number => (first % 2 ** 26) * 2 ** 26 + (second % 2 ** 26);

const LATELY_HALF_LIFE_DAYS = 7;
export const fadeOver = (days: number): number => 2 ** (-Math.max(0, days) / LATELY_HALF_LIFE_DAYS);
