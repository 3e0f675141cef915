import { compareIds } from '../../schema/id.js';
import type { RowReader, Rows } from './rows.js';
import { addAllSums, addSums, isZero, sumsAt, sumsByKeyTable, type Sums } from './sums.js';
import { defineTable, type Table } from './table.js';

/** Up to this many values in a range, all are ranked. */
const KEPT = 1000;
const TRIM_AT = 1500;
/** Past that, those with over this share of the weight. Twice 1/KEPT, which bounds how many may qualify. */
const LEAST_SHARE = 2 / KEPT;

const NOTHING: readonly number[] = [];

interface Leaders {
  values: Map<string, Sums>;
  /** Of every value, among the leaders or not. */
  total: Sums;
  /** No value outside `values` weighs more. Null while there is none. */
  floor: number | null;
}

export interface Ranked {
  /** Heaviest first, each exact. */
  items: [value: string, sums: Sums][];
  total: Sums;
  /** Set when the values are too many: the least weight that is listed. */
  cutAt: number | null;
}

const byWeight = (a: [string, Sums], b: [string, Sums]) => b[1][0]! - a[1][0]! || compareIds(a[0], b[0]);

/**
 * Exact sums by field, period and value, read in bounded time however many values there are. The first sum is the
 * value's weight, and only grows. A period's heaviest values share one row; each other value has a row of its own, and
 * moves up when it passes the floor. A floor is under 1/KEPT of its row's weight, so a value with more than that share
 * of a range leads in at least one of its rows.
 */
export class Ranking {
  readonly #leaders: Table<Leaders>;
  /** Field and value → its sums in each period where it does not lead. */
  readonly #others: Table<Map<string, Sums>>;

  constructor(name: string) {
    this.#others = sumsByKeyTable(`${name}_others`);
    this.#leaders = defineTable<Leaders>({
      name,
      empty: () => ({ values: new Map(), total: [], floor: null }),
      encode: ({ values, total, floor }) => JSON.stringify([[...values], total, floor]),
      decode(bytes) {
        const [values, total, floor] = JSON.parse(bytes.toString()) as [[string, Sums][], Sums, number | null];
        return { values: new Map(values), total, floor };
      },
      merge: addLeaders,
    });
  }

  add(rows: Rows, field: string, period: string, amountsByValue: ReadonlyMap<string, Sums>): void {
    const leaders = rows.edit(this.#leaders, `${field}:${period}`);
    for (const [value, amounts] of amountsByValue) {
      addSums(leaders.total, amounts);
      const leading = leaders.values.get(value);
      if (leading) {
        if (isZero(addSums(leading, amounts))) leaders.values.delete(value);
      } else if (leaders.floor === null) leaders.values.set(value, [...amounts]);
      else {
        const periods = rows.edit(this.#others, `${field}:${value}`);
        const sums = addSums(sumsAt(periods, period), amounts);
        if (sums[0]! <= leaders.floor) continue;
        leaders.values.set(value, sums);
        periods.delete(period);
        if (periods.size === 0) rows.remove(this.#others, `${field}:${value}`);
      }
    }
    if (leaders.values.size <= TRIM_AT) return;
    for (const [value, sums] of [...leaders.values].sort(byWeight).slice(KEPT)) {
      leaders.floor = Math.max(leaders.floor ?? 0, sums[0]!);
      leaders.values.delete(value);
      rows.edit(this.#others, `${field}:${value}`).set(period, sums);
    }
  }

  total(rows: RowReader, field: string, periods: readonly string[]): Sums {
    return periods.reduce<Sums>((sum, period) => addSums(sum, rows.get(this.#leaders, `${field}:${period}`).total), []);
  }

  /** What is listed depends only on the true sums, never on which values happen to lead. */
  read(rows: RowReader, field: string, periods: readonly string[], limit: number): Ranked {
    const parts = periods.map((period) => rows.get(this.#leaders, `${field}:${period}`));
    const total = this.total(rows, field, periods);
    const weights = new Map<string, number>();
    for (const { values } of parts)
      values.forEach((sums, value) => weights.set(value, (weights.get(value) ?? 0) + sums[0]!));

    const isWhole = parts.every(({ floor }) => floor === null);
    const cutAt = isWhole && weights.size <= KEPT ? null : Math.floor(total[0]! * LEAST_SHARE) + 1;
    const mostUnseen = parts.reduce((sum, { floor }) => sum + (floor ?? 0), 0);
    const items: Ranked['items'] = [];
    weights.forEach((weight, value) => {
      if (weight + mostUnseen < (cutAt ?? 0)) return;
      const others = isWhole ? undefined : rows.get(this.#others, `${field}:${value}`);
      const sums: Sums = [];
      parts.forEach(({ values }, place) => {
        addSums(sums, values.get(value) ?? NOTHING);
        addSums(sums, others?.get(periods[place]!) ?? NOTHING);
      });
      if (sums[0]! >= (cutAt ?? 0)) items.push([value, sums]);
    });
    return { items: items.sort(byWeight).slice(0, limit), total, cutAt };
  }
}

function addLeaders(into: Leaders, part: Leaders): void {
  addAllSums(into.values, part.values);
  addSums(into.total, part.total);
  if (part.floor !== null) into.floor = (into.floor ?? 0) + part.floor;
}
