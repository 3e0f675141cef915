import type { Calendar } from '../../schema/calendar.js';
import { addDays, dayPeriod, hourPeriod, periodsAt, QUARTER_MS } from '../rows/periods.js';
import type { Rows } from '../rows/rows.js';
import { addAllSums, addSums, isZero, sumsAt, type Sums } from '../rows/sums.js';
import {
  audienceMoves,
  breakdowns,
  HOT_FIELDS,
  periodTotals,
  quarterTotals,
  returnGaps,
  TOTAL_WIDTH,
  unconvertedTotals,
} from './tables.js';

/** What a batch adds to one local day. */
export class DayChanges {
  /** By quarter hour since the epoch. */
  readonly quarters = new Map<number, Sums>();
  /** By the start of the day `since`, in minutes. */
  readonly moves = new Map<number, Sums>();
  /** By quarter hour: see `returnGaps`. */
  readonly gaps = new Map<number, Sums>();
  /** By currency. */
  readonly unconverted = new Map<string, Sums>();
  /** Hour period → field → value. */
  readonly hours = new Map<string, Map<string, Map<string, Sums>>>();

  constructor(
    readonly start: number,
    readonly end: number,
  ) {}

  totalsAt(quarter: number): Sums {
    return sumsAt(this.quarters, quarter, TOTAL_WIDTH);
  }

  fieldsAt(time: number): Map<string, Map<string, Sums>> {
    return mapAt(this.hours, hourPeriod(time));
  }
}

/** A batch added up in memory, so that each shared row is touched once a day and not once an event. */
export class Changes {
  readonly #days = new Map<number, DayChanges>();
  readonly #dayOfQuarter = new Map<number, DayChanges>();

  constructor(readonly calendar: Calendar) {}

  dayOf(quarter: number): DayChanges {
    let day = this.#dayOfQuarter.get(quarter);
    if (day) return day;
    const start = this.calendar.buckets(quarter * QUARTER_MS).day;
    day = this.#days.get(start) ?? new DayChanges(start, addDays(this.calendar, start, 1));
    this.#days.set(start, day);
    this.#dayOfQuarter.set(quarter, day);
    return day;
  }

  store(rows: Rows): void {
    for (const day of this.#days.values()) {
      const periods = periodsAt(this.calendar, day.start);
      storeTotals(rows, day, periods);
      storeMoves(rows, day, periods);
      storeBreakdowns(rows, day, periods);
    }
  }
}

function storeTotals(rows: Rows, day: DayChanges, periods: string[]): void {
  const ofDay: Sums = [];
  for (const [quarter, amounts] of day.quarters) {
    if (isZero(amounts)) continue;
    addSums(sumsAt(rows.edit(quarterTotals, dayPeriod(day.start)), String(quarter)), amounts);
    addSums(ofDay, amounts);
  }
  if (!isZero(ofDay)) for (const period of periods) addSums(rows.edit(periodTotals, period), ofDay);
  if (day.unconverted.size)
    for (const period of periods) addAllSums(rows.edit(unconvertedTotals, period), day.unconverted);
}

function storeMoves(rows: Rows, day: DayChanges, periods: string[]): void {
  const moves = new Map<string, Sums>();
  for (const [since, amounts] of day.moves) if (!isZero(amounts)) moves.set(String(since), amounts);
  if (moves.size) for (const period of periods) addAllSums(rows.edit(audienceMoves, period), moves);
  for (const [quarter, people] of day.gaps) {
    if (!isZero(people))
      addSums(sumsAt(rows.edit(returnGaps, hourPeriod(quarter * QUARTER_MS)), String(quarter)), people);
  }
}

function storeBreakdowns(rows: Rows, day: DayChanges, periods: string[]): void {
  for (const [hour, fields] of day.hours) {
    for (const [field, values] of fields) {
      for (const period of periods) breakdowns.add(rows, field, period, values);
      if (HOT_FIELDS.includes(field)) breakdowns.add(rows, field, hour, values);
    }
  }
}

export function mapAt<Key, Value>(maps: Map<Key, Map<string, Value>>, key: Key): Map<string, Value> {
  let map = maps.get(key);
  if (!map) maps.set(key, (map = new Map()));
  return map;
}
