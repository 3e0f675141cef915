import { quote } from '../../../schema/errors.js';
import { hashText } from '../../../schema/id.js';
import type { Layout } from '../columns/layout.js';
import type { Table } from '../columns/table.js';
import { NeedsFullScan, OptionError } from '../faults.js';
import { plainName } from '../spellings/names.js';
import { VERDICTS, type Verdict } from '../spellings/statuses.js';
import { isMissing } from '../values/ids.js';
import { isUnstated, statusColumns, type StatusColumn } from './status-columns.js';

/** What a row becomes. One that is `refunded` is a purchase, and a refund of the same. */
export type Outcome = 'counted' | 'refunded' | 'noSale';

/** A `return` is a line of an order export with a negative quantity. */
export type LineKind = 'purchase' | 'return' | 'refund';

/** By the hash of an order's number. */
interface Orders {
  /** Those whose purchases are no plain sale. */
  verdicts: Map<number, Verdict>;
  withRefunds: Set<number>;
}

const graver = (a: Verdict, b: Verdict = 'sale') => (VERDICTS.indexOf(b) > VERDICTS.indexOf(a) ? b : a);
const isNoSale = (verdict: Verdict) => verdict === 'unpaid' || verdict === 'cancelled';

/** Judges purchases and refunds by their status. Where that depends on an order's other lines, it reads the file for them. */
export class OrderStatuses {
  #columns: StatusColumn[] = [];
  #revision = -1;
  #orders: Orders | undefined;

  constructor(
    private readonly table: Table,
    private readonly layout: Layout<'events'>,
    private readonly isOrderExport: boolean,
    private readonly kindOf: (cells: unknown[]) => LineKind | undefined,
  ) {
    this.#findColumns();
  }

  outcomeOf(cells: unknown[], kind: LineKind): Outcome {
    if (this.#revision !== this.layout.revision) this.#findColumns();
    if (this.#columns.length === 0) return 'counted';
    const own = this.#verdictOf(cells);
    if (!isNoSale(own)) this.#requireJudged(cells);
    const isWhole = !this.#columns.some(({ at }) => isUnstated(cells[at]));
    if (isWhole && own === 'sale') return 'counted';

    const order = this.#orderOf(cells);
    const ofOrder = () => (order === undefined ? undefined : this.#scanned().verdicts.get(order));
    if (kind !== 'purchase') {
      // Ledgers call a return "cancelled", while its purchase stands elsewhere as a sale.
      const isVoid = own === 'unpaid' || (own === 'cancelled' && kind === 'refund');
      return isVoid || isNoSale(ofOrder() ?? 'sale') ? 'noSale' : 'counted';
    }
    const verdict = isWhole ? own : graver(own, ofOrder());
    if (verdict !== 'refunded') return isNoSale(verdict) ? 'noSale' : 'counted';
    return order !== undefined && this.#scanned().withRefunds.has(order) ? 'counted' : 'refunded';
  }

  #findColumns(): void {
    const { table, layout } = this;
    this.#revision = layout.revision;
    this.#columns = statusColumns(table, layout, this.isOrderExport);
    for (const { at } of this.#columns) {
      table.notes.add(`Column ${quote(table.headers[at])} tells which orders are no sale.`);
      if (table.sampleOf(at).some((cell) => plainName(String(cell)) === 'partiallyrefunded'))
        table.notes.add('An order that is partly refunded counts whole, less the refunds that have rows of their own.');
    }
  }

  #verdictOf(cells: unknown[]): Verdict {
    let verdict: Verdict = 'sale';
    for (const { at, judge } of this.#columns) if (!isUnstated(cells[at])) verdict = graver(verdict, judge(cells[at]));
    return verdict;
  }

  #requireJudged(cells: unknown[]): void {
    const column = this.#columns.find(({ at, judge }) => !isUnstated(cells[at]) && !judge(cells[at]));
    if (!column) return;
    const { at, judge } = column;
    const others = this.table.sampleOf(at).filter((cell) => !isUnstated(cell) && !judge(cell));
    const listed = [...new Set([cells[at], ...others])].slice(0, 10).map(quote).join(', ');
    const example = quote(`${String(cells[at]).replaceAll(',', ' ')}=sale`);
    throw new OptionError(
      `column ${quote(this.table.headers[at])} has a status that may or may not be a sale (${listed}): say what each ` +
        `means (${VERDICTS.join(', ')}), as in --statuses ${example}, or count every row with --map status=-`,
      'statuses',
    );
  }

  #orderOf(cells: unknown[]): number | undefined {
    const cell = cells[this.layout.at.orderId];
    return isMissing(cell) ? undefined : hashText(String(cell));
  }

  #scanned(): Orders {
    if (this.#orders) return this.#orders;
    throw new NeedsFullScan(() => this.#scan());
  }

  async #scan(): Promise<void> {
    const orders: Orders = { verdicts: new Map(), withRefunds: new Set() };
    for await (const rows of this.table.rows()) {
      for (const { cells, fault } of rows) {
        const order = this.#orderOf(cells);
        const kind = fault ? undefined : this.kindOf(cells);
        if (order === undefined || !kind) continue;
        const verdict = this.#verdictOf(cells);
        if (kind !== 'purchase') {
          if (verdict !== 'unpaid') orders.withRefunds.add(order);
        } else if (verdict !== 'sale') orders.verdicts.set(order, graver(verdict, orders.verdicts.get(order)));
      }
    }
    this.#orders = orders;
  }
}
