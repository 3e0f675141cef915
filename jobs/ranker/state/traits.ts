import { hashText } from '../../../schema/id.js';
import type { RowReader, Rows } from '../../rows/rows.js';
import { jsonTable } from '../../rows/table.js';
import type { ProductFacts } from '../../runner/job.js';
import { SLOW_ROW } from './numbering.js';
import { arrayTable } from './packing.js';

// A trait is a 16-bit hash, never 0, of an attribute value or of a word of the name. A product has a fixed number of
// places: its price, then its attribute values, then its words. A free place holds 0.
export const [PRICE, FIRST_TAG, FIRST_WORD, TRAITS] = [0, 1, 11, 20];
export const PRICE_STEPS_PER_DOUBLING = 16;

const PAGE_PRODUCTS = 48;
const TALLIED = 4096;
const SHELF_PRODUCTS = 40;

export const traitPages = arrayTable('r_traits', () => new Uint16Array(PAGE_PRODUCTS * TRAITS), SLOW_ROW);
export const traitPageOf = (product: number): number => Math.floor(product / PAGE_PRODUCTS);
export const traitsAt = (product: number): number => (product % PAGE_PRODUCTS) * TRAITS;

export function storedTraits(rows: RowReader, product: number): Uint16Array {
  return rows.get(traitPages, traitPageOf(product)).subarray(traitsAt(product), traitsAt(product) + TRAITS);
}

/** The one row `0`: the moves from one product to another, then for each trait those that reached it and that kept it. */
export const traitMoves = arrayTable('r_trait_moves', () => new Float32Array(1 + 2 * TALLIED), SLOW_ROW);

/** An attribute's trait → some products with it that were chosen lately. */
export const shelves = jsonTable<number[]>('r_shelves', () => [], SLOW_ROW);

export const traitOf = (text: string): number => 1 + (hashText(text) % 0xffff);

/** Chinese and Japanese have no spaces, so each two characters in a row stand for a word. */
const WORDS =
  /(?=([\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{2}))|[^\P{L}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{2,}/gu;

export function traitsOf({ name = '', price, tags, profileTags }: ProductFacts): Uint16Array {
  const traits = new Uint16Array(TRAITS);
  if (price) traits[PRICE] = Math.max(1, Math.round((16 + Math.log2(price)) * PRICE_STEPS_PER_DOUBLING));
  const fill = (start: number, end: number, texts: string[]) =>
    traits.set([...new Set(texts)].slice(0, end - start).map(traitOf), start);
  fill(FIRST_TAG, FIRST_WORD, [...profileTags, ...tags]);
  const words = Array.from(name.toLowerCase().matchAll(WORDS), ([word, pair]) => pair ?? word);
  fill(FIRST_WORD, TRAITS, words);
  return traits;
}

/** How much sharing this trait says: the log of how much more often users keep to it than chance would have them. */
export function pull(moves: Float32Array, trait: number): number {
  const reached = moves[1 + 2 * (trait % TALLIED)]!;
  const kept = moves[2 + 2 * (trait % TALLIED)]!;
  return Math.max(0.02, Math.log((kept + 2) / ((reached * reached) / (moves[0]! + 1) + 0.5)));
}

export function countMove(rows: Rows, from: number, to: number): void {
  const [before, after] = [storedTraits(rows, from), storedTraits(rows, to)];
  if (!after[FIRST_TAG] && !after[FIRST_WORD]) return;
  const moves = rows.edit(traitMoves, 0);
  for (let i = FIRST_TAG; i < TRAITS; i++) {
    const trait = after[i]!;
    if (!trait) continue;
    moves[1 + 2 * (trait % TALLIED)]!++;
    if (before.includes(trait, FIRST_TAG)) moves[2 + 2 * (trait % TALLIED)]!++;
  }
  // Halving follows change, and keeps the counts within what a float holds exactly.
  if (++moves[0]! >= 2 ** 18) for (let i = 0; i < moves.length; i++) moves[i]! /= 2;
}

/** Stores what the catalogue now says of a product, and puts it on the shelves of its attribute values. */
export function describe(rows: Rows, product: number, facts: ProductFacts): void {
  const traits = traitsOf(facts);
  rows.edit(traitPages, traitPageOf(product)).set(traits, traitsAt(product));
  for (let i = FIRST_TAG; i < FIRST_WORD && traits[i]; i++) {
    if (rows.get(shelves, traits[i]!).includes(product)) continue;
    const shelf = rows.edit(shelves, traits[i]!);
    if (shelf.push(product) > SHELF_PRODUCTS) shelf.shift();
  }
}
