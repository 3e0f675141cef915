import { DAY_MS } from '../../../schema/time.js';
import { LEVEL_WEIGHTS } from '../observer.js';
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
import { board } from './board.js';
import { lastStepSize, type Question } from './question.js';

const LAST_STEP = 4;
const RECENT = 8;
const HISTORY = 24;
const ORDERS = 16;
const FADE = 0.7;
/** Added to a row's total, so that a row with little in it says little. */
const DOUBT = 3 * UNIT;

/** One column of one row, which a signal takes with some weight. */
export interface Source {
  signal: number;
  /** The user's product that the row belongs to. */
  product: number;
  row: Links;
  column: number;
  /** Turns a stored weight into what it adds to the signal. */
  factor: number;
}

const [
  SIGNAL_NEXT,
  SIGNAL_LATELY,
  AFTER_TWO,
  AFTER_LAST,
  BEFORE_LAST,
  AFTER_PREVIOUS,
  NEAR_RECENT,
  NEAR_HISTORY,
  BOUGHT_WITH,
] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

function total({ cells, columns, room, size }: Links, column: number): number {
  let sum = 0;
  for (let at = room + column, end = room + size * columns; at < end; at += columns) sum += cells[at]!;
  return sum;
}

const slots = new Uint16Array(1024);

/** Sums the signals that come from the links of the user's products: each is a mean of the chances P(candidate | product). */
export function sumLinks({ rows, head, trail }: Question): { sources: Source[]; evidence: number } {
  const sources: Source[] = [];
  const { merit } = board;
  let current: Links | undefined;
  const take = (signal: number, product: number, row: Links, column: number, weight: number, sum: number) => {
    if (!sum) return;
    const { cells, columns, room, size } = row;
    if (current !== row) for (let i = 0; i < size; i++) slots[i] = board.slotOf(cells[i]!);
    current = row;
    const factor = weight / (sum + DOUBT);
    const sums = board.sums[signal]!;
    for (let i = 0, at = room + column; i < size; i++, at += columns) {
      const amount = factor * cells[at]!;
      sums[slots[i]!]! += amount;
      merit[slots[i]!]! += amount;
    }
    sources.push({ signal, product, row, column, factor });
  };

  const step = lastStepSize(trail, LAST_STEP);
  const reach = Math.min(HISTORY, trail.length);
  let evidence = 0;
  for (let place = 0; place < reach; place++) {
    const product = trail.product(place);
    if (product < 0) continue;
    const row = rows.get(links, product);
    const intent = LEVEL_WEIGHTS[trail.level(place)]! / 1.5;
    const [after, before] = [total(row, AFTER), total(row, BEFORE)];
    if (place < step) {
      const fade = fadeOver(Math.floor(head.now / DAY_MS) - row.day);
      evidence += after / UNIT / step;
      take(SIGNAL_NEXT, product, row, NEXT, 1 / step, total(row, NEXT));
      take(SIGNAL_LATELY, product, row, NEXT_LATELY, fade / step, fade * total(row, NEXT_LATELY));
      take(AFTER_LAST, product, row, AFTER, 1 / step, after);
      take(BEFORE_LAST, product, row, BEFORE, 1 / step, before);
    } else if (place === step) take(AFTER_PREVIOUS, product, row, AFTER, 1, after);
    if (place < RECENT) {
      const weight = intent * (1 - FADE) * FADE ** place;
      take(NEAR_RECENT, product, row, AFTER, weight, after && after + before);
      take(NEAR_RECENT, product, row, BEFORE, weight, before && after + before);
    }
    take(NEAR_HISTORY, product, row, AFTER, intent / reach, after && after + before);
    take(NEAR_HISTORY, product, row, BEFORE, intent / reach, before && after + before);
    if (place < ORDERS) {
      const orders = rows.get(orderLinks, product);
      take(BOUGHT_WITH, product, orders, 0, intent / Math.min(ORDERS, reach), total(orders, 0));
    }
  }
  if (trail.length > 1 && trail.product(0) > 0 && trail.product(1) > 0) {
    const path = rows.get(pathLinks, pathKey(trail.product(1), trail.product(0)));
    take(AFTER_TWO, trail.product(0), path, 0, 1, total(path, 0));
  }
  return { sources, evidence };
}
