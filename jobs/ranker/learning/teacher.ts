import type { Rows } from '../../rows/rows.js';
import { defineTable } from '../../rows/table.js';
import type { JobEvent } from '../../runner/job.js';
import { sayOf } from '../observer.js';
import { FEATURES, gather } from '../signals/gather.js';
import type { Head } from '../state/numbering.js';
import { bytesOf } from '../state/packing.js';
import type { Trail } from '../state/trail.js';
import { learn } from './learn.js';
import { returnFeatures } from './score.js';

/** A step that was predicted, and whose events are still coming in. */
class Lesson {
  /** 0 when none is open. */
  user = 0;
  time = 0;
  lessons = 0;
  credit = 0;
  products: number[] = [];
  ownProducts: number[] = [];
  chosen: number[] = [];
  ownChosen: number[] = [];
  newChosen = 0;
  features = new Float32Array(0);
  own: Float32Array = new Float32Array(0);
}

const lessonRows = defineTable<Lesson>({
  name: 'r_lesson',
  empty: () => new Lesson(),
  encode({ features, own, ...rest }) {
    const text = JSON.stringify({ ...rest, lengths: [features.length, own.length] });
    return Buffer.concat([Buffer.from(`${text}\n`), bytesOf(features), bytesOf(own)]);
  },
  decode(bytes) {
    const end = bytes.indexOf('\n');
    const { lengths, ...rest } = JSON.parse(bytes.toString('utf8', 0, end)) as Lesson & { lengths: [number, number] };
    const floats = new Float32Array(lengths[0] + lengths[1]);
    bytesOf(floats).set(bytes.subarray(end + 1));
    return Object.assign(new Lesson(), rest, {
      features: floats.subarray(0, lengths[0]),
      own: floats.subarray(lengths[0]),
    });
  },
});

const YOUNG = 4000;

/** Predicts a sample of steps from the state before them, and learns from each once its events are in. */
export class Teacher {
  readonly #rows: Rows;
  readonly #head: Head;
  readonly #lesson: Lesson;

  constructor(rows: Rows, head: Head) {
    this.#rows = rows;
    this.#head = head;
    this.#lesson = rows.edit(lessonRows, 0);
  }

  /** To be called before anything else has taken the event in. */
  consider(event: JobEvent, user: number, trail: Trail, product: number): void {
    const lesson = this.#lesson;
    if (lesson.user && event.time > lesson.time) this.#close();
    if (event.time > trail.time && sayOf(trail)) {
      lesson.credit += Math.min(1, (YOUNG / (lesson.lessons + 1)) ** 2);
      if (lesson.credit >= 1) {
        lesson.credit--;
        if (lesson.user) this.#close();
        this.#open(event, user, trail);
      }
    }
    if (lesson.user !== user || lesson.time !== event.time) return;
    const place = trail.placeOf(product);
    if (place >= 0 && trail.time === event.time && trail.stepsAgo(place) === 0) return;
    const [among, chosen] = place < 0 ? [lesson.products, lesson.chosen] : [lesson.ownProducts, lesson.ownChosen];
    const at = among.indexOf(product);
    if (at >= 0 && !chosen.includes(at)) chosen.push(at);
    if (at >= 0 && place < 0) lesson.newChosen++;
  }

  #open({ time, user: facts }: JobEvent, user: number, trail: Trail): void {
    const question = { rows: this.#rows, head: this.#head, users: [user], trail, audience: facts?.tags ?? [] };
    const shortlist = gather(question, { own: true });
    const { products, newCount, features } = shortlist;
    Object.assign(this.#lesson, {
      user,
      time,
      products: products.slice(0, newCount),
      ownProducts: products.slice(newCount),
      chosen: [],
      ownChosen: [],
      newChosen: 0,
      features: features.slice(0, newCount * FEATURES),
      own: returnFeatures(question, shortlist),
    });
  }

  #close(): void {
    const lesson = this.#lesson;
    lesson.user = 0;
    learn(this.#rows, { ...lesson, count: lesson.products.length }, lesson.lessons++);
  }

  forget(user: number): void {
    const { lessons, credit } = this.#lesson;
    if (this.#lesson.user === user) Object.assign(this.#lesson, new Lesson(), { lessons, credit });
  }
}
