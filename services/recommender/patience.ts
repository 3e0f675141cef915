import { UnavailableError } from '../../schema/errors.js';

export type Port = 'catalogue' | 'tables' | 'live';

/** A store is given up on this long after the request began. One that is asked later still gets a short turn. */
const PATIENCE_MS = 700;
const SHORT_TURN_MS = 80;

/** One request's dealings with stores that may be down or hanging. A store that failed is not asked again. */
export class Patience {
  readonly failed: Port[] = [];
  readonly #deadline = performance.now() + PATIENCE_MS;

  ask<Result>(port: Port, call: () => Promise<Result>, fallback: () => Result): Promise<Result> {
    if (this.failed.includes(port)) return Promise.resolve(fallback());
    return new Promise((resolve, reject) => {
      const giveUp = () => {
        if (!this.failed.includes(port)) this.failed.push(port);
        resolve(Promise.resolve().then(fallback));
      };
      const answer = call();
      // Whole tens of milliseconds, since Node keeps a list of timers for each duration.
      const timer = setTimeout(
        giveUp,
        Math.max(SHORT_TURN_MS, 10 * Math.ceil((this.#deadline - performance.now()) / 10)),
      );
      answer.then(
        (result) => {
          clearTimeout(timer);
          resolve(result);
        },
        (error: unknown) => {
          clearTimeout(timer);
          if (error instanceof UnavailableError) giveUp();
          else reject(error);
        },
      );
    });
  }
}
