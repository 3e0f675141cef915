import { setTimeout as sleep } from 'node:timers/promises';
import { UnavailableError } from '../../../schema/errors.js';

const SHORTEST_PAUSE_MS = 4;
const LONGEST_PAUSE_MS = 200;

export interface Deadline {
  stallMs: number;
  /** Called whenever nothing has moved for `stallMs`, with the likely reason. It may throw to end the wait. */
  onStall(reason: string): void;
}

/** Ends the wait at the first stall, with `what` unavailable. */
export const failOnStall = (stallMs: number, what: string, note?: string): Deadline => ({
  stallMs,
  onStall(reason) {
    throw new UnavailableError(what, note ? `${note}; ${reason}` : reason);
  },
});

/** Waits for the workers: looks until `look` gives something, less often as time passes, and through any outage. */
export async function poll<Result>(
  { stallMs, onStall }: Deadline,
  signal: AbortSignal,
  look: (moved: (what: string, value: number) => void) => Promise<Result | undefined>,
): Promise<Result> {
  const startedAt = performance.now();
  const values = new Map<string, number>();
  let movedAt = startedAt;
  const moved = (what: string, value: number) => {
    if (values.get(what) !== value) movedAt = performance.now();
    values.set(what, value);
  };
  for (;;) {
    let reason = 'is "freshet jobs" running, and is every store up?';
    signal.throwIfAborted();
    try {
      const result = await look(moved);
      if (result !== undefined) return result;
    } catch (error) {
      if (!(error instanceof UnavailableError)) throw error;
      reason = error.message;
    }
    if (performance.now() - movedAt > stallMs) {
      onStall(reason);
      movedAt = performance.now();
    }
    await sleep(Math.min(LONGEST_PAUSE_MS, SHORTEST_PAUSE_MS + (performance.now() - startedAt) / 10));
  }
}
