import { FreshetError } from '../../../schema/errors.js';
import type { Recompute, RecomputeReport, RecomputeState } from '../../ports/stores.js';
import type { Hbase } from '../../storage/hbase/client.js';
import { LASTING, STATE } from '../../storage/hbase/layout.js';
import { failOnStall, poll } from '../../storage/calls/poll.js';

const PLACE = { row: 'recompute', family: LASTING };
const DEADLINE = failOnStall(60_000, 'the recompute', 'no worker has begun it');

export interface RecomputeRow {
  /** The number of the latest request. */
  asked?: number;
  /** The latest request that a whole run has followed, and how that run ended. */
  served?: { asked: number; report?: RecomputeReport; error?: string };
  state?: RecomputeState;
}

/** The recompute as any process sees it: a row of requests and results, which the control worker attends to. */
export class SharedRecompute implements Recompute {
  constructor(
    private readonly hbase: Hbase,
    private readonly closing: AbortSignal,
  ) {}

  async run(): Promise<RecomputeReport> {
    const mine = await this.#ask();
    const { report, error } = await poll(DEADLINE, this.closing, async (moved) => {
      const { served, state } = await this.read();
      if (state?.running) moved('clock', Date.now());
      return served && served.asked >= mine ? served : undefined;
    });
    if (!report) throw new FreshetError(`the recompute failed: ${error}`);
    return report;
  }

  async state(): Promise<RecomputeState> {
    const { asked = 0, served, state } = await this.read();
    return { ...state, running: Boolean(state?.running) || asked > (served?.asked ?? 0) };
  }

  async read(): Promise<RecomputeRow> {
    const [cells] = await this.hbase.table(STATE).get([PLACE]);
    return Object.fromEntries(cells!.map(({ column, value }) => [column, JSON.parse(value.toString())]));
  }

  write(fields: RecomputeRow): Promise<void> {
    return this.hbase.table(STATE).put([putOf(fields)]);
  }

  async #ask(): Promise<number> {
    for (;;) {
      const { asked } = await this.read();
      const mine = (asked ?? 0) + 1;
      if (await this.hbase.table(STATE).compareAndPut(asked?.toString(), putOf({ asked: mine }))) return mine;
    }
  }
}

const putOf = (fields: RecomputeRow) => ({
  ...PLACE,
  cells: Object.entries(fields).map(([column, value]): [string, string] => [column, JSON.stringify(value)]),
});
