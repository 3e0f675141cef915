import type { ShopEvent } from '../../schema/event.js';
import type { EventLog } from '../ports/stores.js';
import { CUSTOMER_ZERO, SLOTS, type FileEvent } from './file-event.js';
import { Fingerprinter } from './fingerprints.js';

// A store may hold the guests of an order export under the one user "0", as Freshet's format 1 imported them. Repeats
// are found within a user, so a row that is there already has to go to that user again, or it would count twice.

/** Rows of a batch, each with the id or fingerprint that it has as the user "0". */
export type ZeroRows = [row: number, identity: string | number][];

/** Events must come in time order, and before they are given their own fingerprints. */
export function zeroIdentities(source: string | undefined): (event: FileEvent) => string | number {
  const fingerprinter = new Fingerprinter(source);
  return (event) => {
    const optional = event.optional.slice();
    fingerprinter.mark({ ...event, userId: CUSTOMER_ZERO, optional });
    return (optional[SLOTS.id] ?? optional[SLOTS.fingerprint])!;
  };
}

export class CustomerZero {
  #logged: Set<string | number | undefined> | undefined;

  constructor(private readonly log: Pick<EventLog, 'scan'>) {}

  /** Gives the rows that the log has under the user "0" back to that user. */
  async reclaim(events: ShopEvent[], rows: ZeroRows): Promise<void> {
    const logged = (this.#logged ??= await this.#read());
    for (const [row, identity] of rows) {
      if (!logged.has(identity)) continue;
      const known = typeof identity === 'string' ? { id: identity } : { fingerprint: identity };
      Object.assign(events[row]!, { userId: CUSTOMER_ZERO }, known);
    }
  }

  async #read() {
    const identities = new Set<string | number | undefined>();
    for await (const events of this.log.scan(CUSTOMER_ZERO))
      for (const { id, fingerprint } of events) identities.add(id ?? fingerprint);
    return identities;
  }
}
