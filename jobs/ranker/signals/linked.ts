import { DAY_MS } from '../../../schema/time.js';
import {
  AFTER,
  BEFORE,
  fadeOver,
  links,
  NEXT,
  NEXT_LATELY,
  orderLinks,
  pathKey,
  pathLinks,
  UNIT,
  type Links,
} from '../state/links.js';
import { LEVEL_WEIGHTS } from '../state/trail.js';
import { board } from './board.js';
import { SIGNAL } from './names.js';
import { lastStepSize, type Question } from './question.js';

/** How many of the user's latest products each kind of signal starts from. */
const LAST_STEP = 3;
const RECENT = 8;
const HISTORY = 24;
const ORDERS = 4;
/** Among the recent ones, each counts this much of the one after it. */
const FADE = 0.7;
/** Added to a row's total, so that a row with little in it says little. */
const DOUBT = 3 * UNIT;
const PATH_PRIOR = 30;
const LEAST_CHANCE = 0.005;

/** Neighbouring columns of one row, which a signal takes with some weight. */
export interface Source {
  signal: number;
  /** The user's product that the row belongs to. */
  product: number;
  row: Links;
  first: number;
  last: number;
  /** Turns a stored weight into what it adds to the signal. */
  factor: number;
}

/** A row's columns are taken one or two at a time. */
function totalOf({ cells, columns, room, size }: Links, first: number, last: number): number {
  let sum = 0;
  for (let at = room, end = room + size * columns; at < end; at += columns)
    sum += cells[at + first]! + cells[at + last]!;
  return sum;
}

function addToBoard({ signal, row, first, last, factor }: Source): void {
  const { cells, columns, room, size } = row;
  const sums = board.sums[signal]!;
  const { merit } = board;
  for (let i = 0, at = room; i < size; i++, at += columns) {
    const weight = cells[at + first]! + cells[at + last]!;
    if (weight === 0) continue;
    const slot = board.slotOf(cells[i]!);
    sums[slot]! += factor * weight;
    merit[slot]! += factor * weight;
  }
}

/**
 * With `next` as a prior worth PATH_PRIOR events, the chance after two products is next × (1 + count / (PATH_PRIOR × next)),
 * up to a constant. This signal is that fraction, so its logarithm is just what the model must add to that of `next`.
 */
function sumPath({ cells, room, size }: Links): void {
  const next = board.sums[SIGNAL.next]!;
  const sums = board.sums[SIGNAL['next-after-two']]!;
  for (let i = 0; i < size; i++) {
    const slot = board.slotOf(cells[i]!);
    const count = cells[room + i]! / UNIT;
    sums[slot] = count / (PATH_PRIOR * (next[slot]! + LEAST_CHANCE));
    board.merit[slot]! += count / (size + PATH_PRIOR);
  }
}

/** What one source gave one candidate. */
export const givenBy = ({ row, first, last, factor }: Source, candidate: number): number =>
  factor * (row.weight(candidate, first) + row.weight(candidate, last));

/**
 * Sums the signals that come from the links of the user's products. Each is a weighted mean, over those products, of the
 * candidate's share of a row. `evidence` is how much the rows of the last step hold.
 */
export function sumLinks({ rows, head, trail }: Question): { sources: Source[]; evidence: number } {
  const sources: Source[] = [];
  function take(signal: number, product: number, weight: number, row: Links, first: number, last = first, fade = 1) {
    const total = (fade * totalOf(row, first, last)) / 2;
    if (total < 1) return 0;
    const source = { signal, product, row, first, last, factor: (weight * fade) / (total + DOUBT) / 2 };
    addToBoard(source);
    sources.push(source);
    return total / UNIT;
  }

  const step = lastStepSize(trail, LAST_STEP);
  const reach = Math.min(HISTORY, trail.length);
  let evidence = 0;
  for (let place = 0; place < reach; place++) {
    const product = trail.product(place);
    if (product < 0) continue;
    const row = rows.get(links, product);
    if (place < step) {
      const fade = fadeOver(Math.floor(head.now / DAY_MS) - row.day);
      take(SIGNAL.next, product, 1 / step, row, NEXT);
      take(SIGNAL['next-lately'], product, 1 / step, row, NEXT_LATELY, NEXT_LATELY, fade);
      evidence += take(SIGNAL['after-last'], product, 1 / step, row, AFTER) / step;
      take(SIGNAL['before-last'], product, 1 / step, row, BEFORE);
    }
    if (place === step) take(SIGNAL['after-previous'], product, 1, row, AFTER);
    const intent = LEVEL_WEIGHTS[trail.level(place)]! / LEVEL_WEIGHTS[2];
    if (place < RECENT) take(SIGNAL['near-recent'], product, intent * (1 - FADE) * FADE ** place, row, AFTER, BEFORE);
    take(SIGNAL['near-history'], product, intent / reach, row, AFTER, BEFORE);
    if (place >= ORDERS) continue;
    take(SIGNAL['bought-with'], product, intent / Math.min(ORDERS, reach), rows.get(orderLinks, product), 0);
  }
  if (trail.length > 1 && trail.product(0) > 0 && trail.product(1) > 0) {
    const path = rows.get(pathLinks, pathKey(trail.product(1), trail.product(0)));
    sumPath(path);
    sources.push({
      signal: SIGNAL['next-after-two'],
      product: trail.product(0),
      row: path,
      first: 0,
      last: 0,
      factor: 1,
    });
  }
  return { sources, evidence };
}
