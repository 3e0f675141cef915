import { LEVELS } from '../../../schema/actions.js';
import { DAY_MS, HOUR_MS } from '../../../schema/time.js';
import type { Rows } from '../../rows/rows.js';
import type { JobEvent } from '../../runner/job.js';
import { gather } from '../signals/gather.js';
import type { Head } from '../state/numbering.js';
import { sayOf, type Trail } from '../state/trail.js';
import { learn } from './learn.js';
import { Lesson, lessons } from './lesson.js';
import { learnedWeights } from './model.js';
import { progressRows, type Progress } from './progress.js';
import { finalistsOf, ownInputs } from './score.js';

// A lesson costs as much as a request, so only a share of steps become one. The share is the greatest of:
//   (YOUNG / lessons)⁵, so that a new model learns from every step;
//   (GROWN / lessons)², while that makes no more than about LESSONS_A_DAY of stream time;
//   LEAST_SHARE.
const YOUNG = 650;
const GROWN = 2000;
const LESSONS_A_DAY = 200;
const LEAST_SHARE = 0.001;
/** A user with this many events in a day has their steps sampled half as often. */
const BUSY_EVENTS = 300;

/** Stands in for a random number from 0 to 1: the same events always give the same lessons. */
function draw(events: number): number {
  const bits = Math.imul(events ^ (events >>> 15), 0x85ebca6b);
  return (Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
}

/** Predicts a sample of steps from the state before them, and learns from each once its events are in. */
export class Teacher {
  readonly #rows: Rows;
  readonly #head: Head;
  readonly #lesson: Lesson;
  readonly #progress: Progress;

  constructor(rows: Rows, head: Head) {
    this.#rows = rows;
    this.#head = head;
    this.#lesson = rows.edit(lessons, 0);
    this.#progress = rows.edit(progressRows, 0);
  }

  /** To be called before anything else has taken the event in. */
  consider(event: JobEvent, user: number, trail: Trail, product: number): void {
    const lesson = this.#lesson;
    if (lesson.user && event.time > lesson.time) this.#close();
    if (event.time > trail.time && draw(this.#head.events) < this.#shareFor(trail, event.time)) {
      if (lesson.user) this.#close();
      this.#open(event, user, trail);
    }
    if (lesson.user !== user || lesson.time !== event.time) return;
    const place = trail.placeOf(product);
    if (place >= 0 && trail.time === event.time && trail.stepsAgo(place) === 0) return;
    const [among, chosen] = place < 0 ? [lesson.products, lesson.chosen] : [lesson.ownProducts, lesson.ownChosen];
    const at = among.indexOf(product);
    if (at >= 0 && !chosen.includes(at)) chosen.push(at);
    if (place < 0) lesson.newChosen++;
  }

  /** Counts the step as traffic, and gives its chance of becoming a lesson. */
  #shareFor(trail: Trail, time: number): number {
    const progress = this.#progress;
    if (time > progress.trafficTime + HOUR_MS) {
      progress.traffic *= 2 ** ((progress.trafficTime - time) / DAY_MS);
      progress.trafficTime = time;
    }
    const young = YOUNG / (progress.lessons + 1);
    const grown = GROWN / (progress.lessons + 1);
    const affordable = LESSONS_A_DAY / Math.LN2 / ++progress.traffic;
    const share = Math.min(
      1,
      Math.max(young * young * young * young * young, Math.min(grown * grown, affordable), LEAST_SHARE),
    );
    return (share * sayOf(trail, time)) / (1 + trail.eventsOnDayOf(time) / BUSY_EVENTS);
  }

  #open({ time, user: facts }: JobEvent, user: number, trail: Trail): void {
    const question = { rows: this.#rows, head: this.#head, users: [user], trail, audience: facts?.tags ?? [] };
    const shortlist = gather(question, { ownLevel: LEVELS.buy });
    const { places, inputs } = finalistsOf(this.#rows.get(learnedWeights, 0), shortlist);
    const lesson = this.#lesson;
    lesson.user = user;
    lesson.time = time;
    lesson.products = places.map((place) => shortlist.products[place]!);
    lesson.inputs = inputs.slice();
    lesson.ownProducts = shortlist.products.slice(shortlist.newCount);
    lesson.ownInputs = ownInputs(question, shortlist).slice();
  }

  #close(): void {
    learn(this.#rows, this.#lesson, this.#progress);
    Object.assign(this.#lesson, new Lesson());
  }
}
