import { DAY_MS } from '../../../schema/time.js';
import type { Table } from '../../rows/table.js';
import {
  coOccurrences,
  fadeOver,
  NEXT_LATELY,
  pathCounts,
  pathKey,
  UNIT,
  type CoOccurrences,
} from '../state/co-occurrences.js';
import { LEVEL_WEIGHTS } from '../state/user-sequence.js';
import { accumulator } from './accumulator.js';
import { lastStepSize, type Query } from './query.js';

/** The seeds are this many of the user's latest products, of which the last step has at most LAST_STEP. */
const SEEDS = 24;
const LAST_STEP = 3;
/** Added to a row's total, so that a row with few counts has little effect. */
const SMOOTHING = 3 * UNIT;
const PATH_PRIOR = 30;
const LEAST_CHANCE = 0.005;

/** One of the user's products, whose row is read. */
export interface Seed {
  /** 0 for the latest. */
  place: number;
  /** How many seeds there are, and how many of them make up the last step. */
  seeds: number;
  step: number;
  /** The weight of the user's strongest action on it: 1 for the cart. */
  intent: number;
}

/** A weighted mean, over the seeds, of a candidate's share of the seed's row. */
export interface RowMean {
  table: Table<CoOccurrences>;
  /** Two columns are averaged. To take one, name it twice. */
  columns: readonly [number, number];
  /** 0 skips the seed. */
  weightOf(seed: Seed): number;
  /** The accumulator's column for the result. */
  sums: Float32Array;
}

/** What one seed's row added to one column of the accumulator. */
export interface Source {
  sums: Float32Array;
  product: number;
  row: CoOccurrences;
  columns: readonly [number, number];
  /** Turns a stored weight into what it adds. */
  factor: number;
  /** How many events the row holds in these columns. */
  events: number;
}

function totalOf({ cells, columns, room, size }: CoOccurrences, first: number, last: number): number {
  let sum = 0;
  for (let at = room, end = room + size * columns; at < end; at += columns) {
    sum += cells[at + first]! + cells[at + last]!;
  }
  return sum;
}

function accumulate({ sums, row, columns: taken, factor }: Source): void {
  const { cells, columns, room, size } = row;
  const { scores } = accumulator;
  const first = taken[0];
  const last = taken[1];
  for (let i = 0, at = room; i < size; i++, at += columns) {
    const weight = cells[at + first]! + cells[at + last]!;
    if (weight === 0) continue;
    const slot = accumulator.slotOf(cells[i]!);
    sums[slot]! += factor * weight;
    scores[slot]! += factor * weight;
  }
}

export const lastStepSeeds = ({ sequence }: Query): number => lastStepSize(sequence, LAST_STEP);

/** Adds each mean to its column and to the retrieval score, in one walk over the seeds. */
export function sumRowMeans(query: Query, means: readonly RowMean[]): Source[] {
  const { rows, head, sequence } = query;
  const sources: Source[] = [];
  const step = lastStepSeeds(query);
  const seeds = Math.min(SEEDS, sequence.length);
  for (let place = 0; place < seeds; place++) {
    const product = sequence.product(place);
    if (product < 0) continue;
    const seed = { place, seeds, step, intent: LEVEL_WEIGHTS[sequence.level(place)]! / LEVEL_WEIGHTS[2] };
    const usualRow = rows.get(coOccurrences, product);
    for (const { table, columns, weightOf, sums } of means) {
      const weight = weightOf(seed);
      if (!weight) continue;
      const row = table === coOccurrences ? usualRow : rows.get(table, product);
      const fade = columns[0] === NEXT_LATELY ? fadeOver(Math.floor(head.now / DAY_MS) - row.day) : 1;
      const total = (fade * totalOf(row, columns[0], columns[1])) / 2;
      if (total < 1) continue;
      const factor = (weight * fade) / (total + SMOOTHING) / 2;
      const source = { sums, product, row, columns, factor, events: total / UNIT };
      accumulate(source);
      sources.push(source);
    }
  }
  return sources;
}

/**
 * With `next` as a prior worth PATH_PRIOR events, the chance after two products is next × (1 + count / (PATH_PRIOR × next)),
 * up to a constant. `sums` gets that fraction, so its logarithm is just what the model must add to that of `next`.
 */
export function sumPath({ rows, sequence }: Query, next: Float32Array, sums: Float32Array): Source[] {
  if (sequence.length < 2 || sequence.product(0) < 0 || sequence.product(1) < 0) return [];
  const product = sequence.product(0);
  const row = rows.get(pathCounts, pathKey(sequence.product(1), product));
  const { cells, room, size } = row;
  let events = 0;
  for (let i = 0; i < size; i++) {
    const slot = accumulator.slotOf(cells[i]!);
    const count = cells[room + i]! / UNIT;
    sums[slot] = count / (PATH_PRIOR * (next[slot]! + LEAST_CHANCE));
    accumulator.scores[slot]! += count / (size + PATH_PRIOR);
    events += count;
  }
  return [{ sums, product, row, columns: [0, 0], factor: 1, events }];
}

/** The user's product whose row added most to the candidate's sum, or 0. */
export function strongestSeed(sources: readonly Source[], sums: Float32Array, candidate: number): number {
  let [most, strongest] = [0, 0];
  for (const source of sources) {
    if (source.sums !== sums) continue;
    const { row, columns, factor, product } = source;
    const added = factor * (row.weight(candidate, columns[0]) + row.weight(candidate, columns[1]));
    if (added > most) [most, strongest] = [added, product];
  }
  return strongest;
}
