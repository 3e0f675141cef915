import { setImmediate as nextTurn } from 'node:timers/promises';

const TURN_MS = 10;

/** Lets long work share its thread with serving: `if (pace.due()) await pace.pause()`. */
export class Pace {
  #since = performance.now();

  due(): boolean {
    return performance.now() - this.#since > TURN_MS;
  }

  async pause(): Promise<void> {
    await nextTurn();
    this.#since = performance.now();
  }
}

/** Runs work that yields wherever it may be paused. */
export async function inTurns(work: Iterator<void>): Promise<void> {
  const pace = new Pace();
  while (!work.next().done) if (pace.due()) await pace.pause();
}

/** Runs the same without a pause. */
export function atOnce(work: Iterator<unknown>): void {
  while (!work.next().done);
}

/** Runs tasks one at a time, in the order they came. */
export class Queue {
  #last: Promise<unknown> = Promise.resolve();

  run<Result>(task: () => Result | Promise<Result>): Promise<Result> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => undefined);
    return result;
  }
}
