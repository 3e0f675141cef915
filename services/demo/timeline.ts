import { lowerBound } from '../../jobs/rows/sorted.js';
import type { Steps } from './visit.js';

/** Runs many sequences of steps on one simulated clock, so that what they do comes out in time order. */
export class Timeline {
  readonly #times: number[] = [];
  readonly #waiting: Steps[] = [];

  constructor(public now: number) {}

  add(steps: Steps, time = this.now): void {
    const place = lowerBound(this.#times, time);
    this.#times.splice(place, 0, time);
    this.#waiting.splice(place, 0, steps);
  }

  async runUntil(end: number): Promise<void> {
    while (this.#times.length && this.#times[0]! <= end) {
      this.now = this.#times.shift()!;
      const steps = this.#waiting.shift()!;
      const { done, value } = await steps.next();
      if (!done) this.add(steps, this.now + value);
    }
    this.now = Math.max(this.now, end);
  }
}
