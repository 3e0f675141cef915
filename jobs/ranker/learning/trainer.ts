import { LEVELS } from '../../../schema/actions.js';
import { DAY_MS, HOUR_MS } from '../../../schema/time.js';
import type { Rows } from '../../rows/rows.js';
import type { JobEvent } from '../../job.js';
import { gather } from '../gather.js';
import type { Head } from '../state/numbering.js';
import { eventWeightOf, type UserSequence } from '../state/user-sequence.js';
import { learn } from './learn.js';
import { TrainingExample, openExamples } from './example.js';
import { measure, ownInputs } from './features.js';
import { progressRows, type Progress } from './progress.js';
import { finalistsOf } from './score.js';
import { learnedWeights } from './weights.js';

// A training example costs as much as a request, so only a share of steps become one. The share is the greatest of:
//   (YOUNG / examples)⁵, so that a new model learns from every step;
//   (GROWN / examples)², while that makes no more than about EXAMPLES_A_DAY of stream time;
//   LEAST_SHARE.
const YOUNG = 650;
const GROWN = 2000;
const EXAMPLES_A_DAY = 200;
const LEAST_SHARE = 0.001;
/** A user with this many events in a day has their steps sampled half as often. */
const BUSY_EVENTS = 300;

/** Stands in for a random number from 0 to 1: the same events always give the same examples. */
function draw(events: number): number {
  const bits = Math.imul(events ^ (events >>> 15), 0x85ebca6b);
  return (Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
}

/** Predicts a sample of steps from the state before them, and learns from each once its events are in. */
export class Trainer {
  readonly #rows: Rows;
  readonly #head: Head;
  readonly #example: TrainingExample;
  readonly #progress: Progress;

  constructor(rows: Rows, head: Head) {
    this.#rows = rows;
    this.#head = head;
    this.#example = rows.edit(openExamples, 0);
    this.#progress = rows.edit(progressRows, 0);
  }

  /** To be called before the event has changed any other state. */
  consider(event: JobEvent, user: number, sequence: UserSequence, product: number): void {
    const example = this.#example;
    if (example.user && event.time > example.time) this.#close();
    if (event.time > sequence.time && draw(this.#head.events) < this.#shareFor(sequence, event.time)) {
      if (example.user) this.#close();
      this.#open(event, user, sequence);
    }
    if (example.user !== user || example.time !== event.time) return;
    const place = sequence.placeOf(product);
    if (place >= 0 && sequence.time === event.time && sequence.stepsAgo(place) === 0) return;
    const [among, chosen] = place < 0 ? [example.products, example.chosen] : [example.ownProducts, example.ownChosen];
    const at = among.indexOf(product);
    if (at >= 0 && !chosen.includes(at)) chosen.push(at);
    if (place < 0) example.newChosen++;
  }

  /** Counts the step as traffic, and gives its chance of becoming an example. */
  #shareFor(sequence: UserSequence, time: number): number {
    const progress = this.#progress;
    if (time > progress.trafficTime + HOUR_MS) {
      progress.traffic *= 2 ** ((progress.trafficTime - time) / DAY_MS);
      progress.trafficTime = time;
    }
    const young = YOUNG / (progress.examples + 1);
    const grown = GROWN / (progress.examples + 1);
    const affordable = EXAMPLES_A_DAY / Math.LN2 / ++progress.traffic;
    const share = Math.min(
      1,
      Math.max(young * young * young * young * young, Math.min(grown * grown, affordable), LEAST_SHARE),
    );
    return (share * eventWeightOf(sequence, time)) / (1 + sequence.eventsOnDayOf(time) / BUSY_EVENTS);
  }

  #open({ time, user: enrichment }: JobEvent, user: number, sequence: UserSequence): void {
    const query = { rows: this.#rows, head: this.#head, users: [user], sequence, audience: enrichment?.tags ?? [] };
    const shortlist = gather(query, { ownLevel: LEVELS.buy });
    const measured = measure(shortlist);
    const { places, inputs } = finalistsOf(this.#rows.get(learnedWeights, 0), measured);
    const example = this.#example;
    example.user = user;
    example.time = time;
    example.products = places.map((place) => shortlist.products[place]!);
    example.inputs = inputs.slice();
    example.ownProducts = shortlist.products.slice(shortlist.newCount);
    example.ownInputs = ownInputs(measured).slice();
  }

  #close(): void {
    learn(this.#rows, this.#example, this.#progress);
    Object.assign(this.#example, new TrainingExample());
  }
}
