import { messageOf, UnavailableError } from '../../schema/errors.js';
import type { Config } from '../../schema/config/index.js';
import { logger } from '../platform/logger.js';
import type { Recompute, RecomputeReport, RecomputeState } from '../ports/stores.js';

/** Resting this many times a run's length keeps the runs to a tenth of the time. */
const REST_PER_RUN = 9;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface ScheduleOptions {
  every: Config['recomputeEvery'];
  work(signal: AbortSignal): Promise<RecomputeReport>;
  /** The log's number of events now. */
  events(): Promise<number>;
  /** The latest run before this process started. */
  last?: RecomputeReport;
}

/** One run at a time: those that are asked for, and between `start` and `stop`, those that fall due. */
export class RecomputeSchedule implements Recompute {
  readonly #options: ScheduleOptions;
  readonly #stopping = new AbortController();
  #last: RecomputeReport | undefined;
  #error: string | undefined;
  #current: Promise<RecomputeReport> | undefined;
  #queued: Promise<RecomputeReport> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #scheduled = false;
  #dueAt = 0;

  constructor(options: ScheduleOptions) {
    this.#options = options;
    this.#last = options.last;
  }

  start(): void {
    this.#scheduled = true;
    // A clock that was set back must not put the next run off.
    this.#planAfter(Math.min(Date.now(), this.#last?.startedAt ?? Infinity), this.#last?.tookMs ?? 0);
  }

  /** Abandons the run in hand, and resolves when it has let go of the stores. This is final. */
  async stop(): Promise<void> {
    this.#scheduled = false;
    clearTimeout(this.#timer);
    this.#stopping.abort(new UnavailableError('the recompute', 'the service is stopping'));
    await Promise.allSettled([this.#current, this.#queued]);
  }

  run(): Promise<RecomputeReport> {
    if (this.#queued) return this.#queued;
    if (!this.#current) return this.#begin();
    // The run in hand may have read the tables before the caller's events reached them.
    return (this.#queued = Promise.allSettled([this.#current]).then(() => {
      this.#queued = undefined;
      return this.#begin();
    }));
  }

  async state(): Promise<RecomputeState> {
    return { running: Boolean(this.#current ?? this.#queued), last: this.#last, error: this.#error };
  }

  #begin(): Promise<RecomputeReport> {
    const startedAt = Date.now();
    clearTimeout(this.#timer);
    return (this.#current = this.#work().finally(() => {
      this.#current = undefined;
      this.#planAfter(startedAt, Date.now() - startedAt);
    }));
  }

  async #work(): Promise<RecomputeReport> {
    const { signal } = this.#stopping;
    try {
      signal.throwIfAborted();
      this.#last = await this.#options.work(signal);
      this.#error = undefined;
      return this.#last;
    } catch (error) {
      signal.throwIfAborted();
      this.#error = messageOf(error);
      logger.error({ err: error }, 'the recompute failed');
      throw error;
    }
  }

  #planAfter(startedAt: number, tookMs: number): void {
    const { every } = this.#options;
    if (!this.#scheduled || every === 'never') return;
    this.#dueAt = startedAt + Math.max(every.ms, (1 + REST_PER_RUN) * tookMs);
    this.#sleep();
  }

  #sleep(): void {
    clearTimeout(this.#timer);
    const waitMs = Math.max(0, Math.min(LONGEST_TIMER_MS, this.#dueAt - Date.now()));
    this.#timer = setTimeout(() => void this.#wake(), waitMs).unref();
  }

  async #wake(): Promise<void> {
    const dueAt = this.#dueAt;
    if (Date.now() < dueAt) return this.#sleep();
    const events = await this.#options.events().catch((error: unknown) => {
      logger.warn(`the scheduled recompute is put off: ${messageOf(error)}`);
    });
    if (!this.#scheduled || this.#current || this.#queued || this.#dueAt !== dueAt) return;
    if (events === undefined || events === (this.#last?.events ?? 0)) return this.#planAfter(Date.now(), 0);
    // A failure is logged, and shown by `state`.
    await Promise.allSettled([this.#begin()]);
  }
}
