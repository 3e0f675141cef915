import { LEVEL_WEIGHTS } from '../state/trail.js';
import {
  FIRST_TAG,
  FIRST_WORD,
  PRICE,
  PRICE_STEPS_PER_DOUBLING,
  pull,
  shelves,
  traitMoves,
  traitPageOf,
  traitPages,
  TRAITS,
  traitsAt,
} from '../state/traits.js';
import { board } from './board.js';
import { SIGNAL, SIGNALS } from './names.js';
import { lastStepSize, type Question } from './question.js';

const TASTED = 100;
const TASTED_IN_LAST_STEP = 30;
/** A product this many steps back counts half. */
const HALF_STEPS = 10;
const SHELVES = 3;
const SHELF_MERIT = 0.001;
const FIRST = SIGNAL['attributes-last'];

/** By trait: its pull × its share of the last step, then its pull × the root of its share of the history, over 3. */
const weights = new Float32Array(2 << 16);
let held: number[] = [];

/** What the user's products have in common, to be matched against each candidate's traits. */
export class Taste {
  readonly #question: Question;
  readonly #tags: number[] = [];
  #price = 0;

  constructor(question: Question) {
    this.#question = question;
    const { rows, trail, described } = question;
    for (const trait of held) weights[2 * trait] = weights[2 * trait + 1] = 0;
    held = [];
    const step = lastStepSize(trail, TASTED_IN_LAST_STEP);
    let [total, priced] = [0, 0];
    for (let place = 0; place < Math.min(TASTED, trail.length); place++) {
      const product = trail.product(place);
      const given = described?.get(product);
      if (!given && product < 0) continue;
      const traits = given ?? rows.get(traitPages, traitPageOf(product));
      const start = given ? 0 : traitsAt(product);
      const weight = LEVEL_WEIGHTS[trail.level(place)]! / (1 + trail.stepsAgo(place) / HALF_STEPS);
      total += weight;
      if (traits[start + PRICE]) {
        this.#price += weight * traits[start + PRICE]!;
        priced += weight;
      }
      for (let i = FIRST_TAG; i < TRAITS; i++) {
        const trait = traits[start + i]!;
        if (!trait) continue;
        if (!weights[2 * trait + 1]) {
          held.push(trait);
          if (i < FIRST_WORD) this.#tags.push(trait);
        }
        if (place < step) weights[2 * trait]! += 1 / step;
        weights[2 * trait + 1]! += weight;
      }
    }
    if (priced) this.#price /= priced;
    const moves = rows.get(traitMoves, 0);
    for (const trait of held) {
      const strength = pull(moves, trait);
      weights[2 * trait]! *= strength;
      weights[2 * trait + 1] = (strength * Math.sqrt(weights[2 * trait + 1]! / total)) / 3;
    }
  }

  /** How much a trait counts, in the last step or in the whole history. */
  weightOf(trait: number, inLastStep: boolean): number {
    return weights[2 * trait + (inLastStep ? 0 : 1)]!;
  }

  /** Puts forward products that have the attribute values that count most. */
  nominate(): void {
    const worth = (trait: number) => weights[2 * trait]! + weights[2 * trait + 1]!;
    for (const trait of this.#tags.sort((a, b) => worth(b) - worth(a)).slice(0, SHELVES)) {
      for (const product of this.#question.rows.get(shelves, trait))
        board.merit[board.slotOf(product)]! += SHELF_MERIT * worth(trait);
    }
  }

  /** Writes the signals of each candidate's match. */
  match(products: readonly number[], values: Float32Array): void {
    if (!held.length && !this.#price) return;
    const { rows, described } = this.#question;
    for (let i = 0, at = FIRST; i < products.length; i++, at += SIGNALS.length) {
      const product = products[i]!;
      const traits = product < 0 ? described!.get(product)! : rows.get(traitPages, traitPageOf(product));
      const start = product < 0 ? 0 : traitsAt(product);
      sumWeights(traits, start + FIRST_TAG, start + FIRST_WORD, values, at);
      sumWeights(traits, start + FIRST_WORD, start + TRAITS, values, at + 2);
      const price = traits[start + PRICE]!;
      if (price && this.#price) values[at + 4] = 1 / (1 + Math.abs(price - this.#price) / PRICE_STEPS_PER_DOUBLING);
    }
  }
}

function sumWeights(traits: Uint16Array, start: number, end: number, values: Float32Array, at: number): void {
  let last = 0;
  let history = 0;
  for (let i = start; i < end && traits[i]; i++) {
    last += weights[2 * traits[i]!]!;
    history += weights[2 * traits[i]! + 1]!;
  }
  values[at] = last;
  values[at + 1] = history;
}
