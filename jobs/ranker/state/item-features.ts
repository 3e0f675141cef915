import { hashText } from '../../../schema/id.js';
import type { RowReader, Rows } from '../../rows/rows.js';
import { jsonTable } from '../../rows/table.js';
import type { ProductContent } from '../../job.js';
import { SLOW_ROW } from './numbering.js';
import { arrayTable } from './packing.js';

// An item feature is a 16-bit hash, never 0, of an attribute value or of a word of the name. A product has a fixed number of
// places: its price, then its attribute values, then its words. A free place holds 0.
export const [PRICE, FIRST_TAG, FIRST_WORD, ITEM_FEATURES] = [0, 1, 11, 20];
export const PRICE_STEPS_PER_DOUBLING = 16;

const PAGE_PRODUCTS = 48;
const TALLIED = 4096;
const POSTING_PRODUCTS = 40;

export const featurePages = arrayTable('r_traits', () => new Uint16Array(PAGE_PRODUCTS * ITEM_FEATURES), SLOW_ROW);
export const featurePageOf = (product: number): number => Math.floor(product / PAGE_PRODUCTS);
export const featuresAt = (product: number): number => (product % PAGE_PRODUCTS) * ITEM_FEATURES;

export function storedFeatures(rows: RowReader, product: number): Uint16Array {
  return rows
    .get(featurePages, featurePageOf(product))
    .subarray(featuresAt(product), featuresAt(product) + ITEM_FEATURES);
}

/** The one row `0`: the transitions from one product to another, then for each feature those that reached it and that kept it. */
export const featureTransitions = arrayTable('r_trait_moves', () => new Float32Array(1 + 2 * TALLIED), SLOW_ROW);

/** An attribute value's feature → some products with it that were chosen lately. */
export const postingLists = jsonTable<number[]>('r_shelves', () => [], SLOW_ROW);

export const featureOf = (text: string): number => 1 + (hashText(text) % 0xffff);

/** Chinese and Japanese have no spaces, so each two characters in a row stand for a word. */
const WORDS =
  /(?=([\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{2}))|[^\P{L}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{2,}/gu;

const IS_ASCII = /^[ -~]*$/;
const ASCII_WORDS = /[a-z]{2,}/g;

function fillWith(features: Uint16Array, texts: Set<string>, at: number, end: number): void {
  for (const text of texts) if (at < end) features[at++] = featureOf(text);
}

export function itemFeaturesOf({ name = '', price, tags, profileTags }: ProductContent): Uint16Array {
  const features = new Uint16Array(ITEM_FEATURES);
  if (price) features[PRICE] = Math.max(1, Math.round((16 + Math.log2(price)) * PRICE_STEPS_PER_DOUBLING));
  const texts = new Set<string>();
  for (const tag of profileTags.concat(tags)) texts.add(tag);
  fillWith(features, texts, FIRST_TAG, FIRST_WORD);
  texts.clear();
  const lower = name.toLowerCase();
  if (IS_ASCII.test(lower)) for (const word of lower.match(ASCII_WORDS) ?? []) texts.add(word);
  else for (const [word, pair] of lower.matchAll(WORDS)) texts.add(pair ?? word);
  fillWith(features, texts, FIRST_WORD, ITEM_FEATURES);
  return features;
}

/** The weight of sharing a feature: the log of how much more often than by chance users stay with it. */
export function logLift(transitions: Float32Array, feature: number): number {
  const reached = transitions[1 + 2 * (feature % TALLIED)]!;
  const kept = transitions[2 + 2 * (feature % TALLIED)]!;
  return Math.max(0.02, Math.log((kept + 2) / ((reached * reached) / (transitions[0]! + 1) + 0.5)));
}

export function countTransition(rows: Rows, from: number, to: number): void {
  const [before, after] = [storedFeatures(rows, from), storedFeatures(rows, to)];
  if (!after[FIRST_TAG] && !after[FIRST_WORD]) return;
  const transitions = rows.edit(featureTransitions, 0);
  for (let i = FIRST_TAG; i < ITEM_FEATURES; i++) {
    const feature = after[i]!;
    if (!feature) continue;
    transitions[1 + 2 * (feature % TALLIED)]!++;
    if (before.includes(feature, FIRST_TAG)) transitions[2 + 2 * (feature % TALLIED)]!++;
  }
  // Halving follows change, and keeps the counts within what a float holds exactly.
  if (++transitions[0]! >= 2 ** 18) for (let i = 0; i < transitions.length; i++) transitions[i]! /= 2;
}

/** Stores what the catalogue now says of an article. */
export function storeItemFeatures(rows: Rows, product: number, content: ProductContent): void {
  rows.edit(featurePages, featurePageOf(product)).set(itemFeaturesOf(content), featuresAt(product));
}

/** Adds the article to the posting lists of its stored attribute values. */
export function postItemFeatures(rows: Rows, product: number): void {
  const features = storedFeatures(rows, product);
  for (let i = FIRST_TAG; i < FIRST_WORD && features[i]; i++) {
    if (rows.get(postingLists, features[i]!).includes(product)) continue;
    const postings = rows.edit(postingLists, features[i]!);
    if (postings.push(product) > POSTING_PRODUCTS) postings.shift();
  }
}
