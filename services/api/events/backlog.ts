import { ServiceUnavailableException } from '@nestjs/common';
import type { Intake } from '../../ports/stores.js';

const LOOK_EVERY_MS = 5000;

/** Refuses events while the jobs are too far behind. Their lag is looked up beside the requests, never in their way. */
export class Backlog {
  #events = 0;
  #lookedAt = -Infinity;

  constructor(
    private readonly intake: Intake,
    private readonly most: number,
  ) {}

  check(now: number): void {
    if (Math.abs(now - this.#lookedAt) >= LOOK_EVERY_MS) {
      this.#lookedAt = now;
      // When the lag cannot be told, it is for the intake to say whether it takes events.
      this.intake.lags().then(
        (lags) => (this.#events = Math.max(0, ...Object.values(lags))),
        () => (this.#events = 0),
      );
    }
    if (this.#events <= this.most) return;
    throw new ServiceUnavailableException(`the jobs are ${this.#events} events behind, and maxBacklog is ${this.most}`);
  }
}
