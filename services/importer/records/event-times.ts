import { quote } from '../../../schema/errors.js';
import { DAY_MS } from '../../../schema/time.js';
import { ABSENT, type Layout } from '../columns/layout.js';
import type { Table } from '../columns/table.js';
import { OptionError, RowFault } from '../faults.js';
import { midnightOf, monthOf, parseClock, type WallTime } from '../spellings/dates.js';
import { isMissing } from '../values/ids.js';
import { TimeReader } from '../values/times.js';
import { WallClock } from '../values/wall-clock.js';
import { chooseTimeColumns, CLOCK_PARTS } from './time-columns.js';

const YEAR_10000_MS = Date.UTC(10_000, 0);

/** `16:31`, a spreadsheet's fraction of a day, or `1631` and `163100`, which have often lost their leading zeros. */
function readClock(cell: unknown, digits: number): WallTime | undefined {
  const text = String(cell);
  if (/^0[.,]\d+$/.test(text)) return { wallMs: Math.round(Number(text.replace(',', '.')) * 86_400) * 1000 };
  return parseClock(/^\d+$/.test(text) ? text.padStart(digits, '0') : text);
}

/** Reads an event's time from one column, from a date and a time of day, or from a year, a month and a day. */
export class EventTimes {
  readonly #table: Table;
  readonly #layout: Layout<'events'>;
  readonly #clock: WallClock;
  #reader: TimeReader | undefined;
  readonly #clockDigits: number;
  readonly #zoneNote: string;
  #lastCell: unknown;
  #lastTime = 0;

  constructor(table: Table, layout: Layout<'events'>, timeZone: string) {
    this.#table = table;
    this.#layout = layout;
    this.#clock = new WallClock(table.options.timeZone ?? timeZone);
    this.#zoneNote = `Times without an offset are in ${timeZone}; --time-zone names another zone.`;
    chooseTimeColumns(table, layout);
    this.#clockDigits = table.sampleOf(layout.at.time).some((cell) => /^\d{5,6}$/.test(String(cell))) ? 6 : 4;
  }

  /** Undefined when the file has no times, or a JSON record has no such key. */
  read(cells: unknown[]): number | undefined {
    const { at } = this.#layout;
    if (at.year !== ABSENT) return this.#place(this.#withClock(this.#readDateParts(cells), cells));
    const column = at.date === ABSENT ? at.time : at.date;
    if (column === ABSENT) return undefined;
    const cell = cells[column];
    if (cell === undefined && this.#table.sheet.kind === 'json') return undefined;
    if (isMissing(cell)) throw new RowFault('time: is missing');
    const isAlone = at.date === ABSENT || (at.time === ABSENT && at.hour === ABSENT);
    if (isAlone && this.#lastCell !== undefined && cell === this.#lastCell) return this.#lastTime;
    const time = (this.#reader ??= new TimeReader(this.#table, column)).read(cell);
    this.#lastTime = this.#place(isAlone || typeof time === 'number' ? time : this.#withClock(time, cells));
    // An epoch time is read faster than it is compared.
    this.#lastCell = typeof time === 'number' ? undefined : cell;
    return this.#lastTime;
  }

  #readDateParts(cells: unknown[]): WallTime {
    const { year, month, day } = this.#layout.at;
    const wallMs = midnightOf(Number(cells[year]), monthOf(String(cells[month])), Number(cells[day]));
    if (wallMs !== undefined) return { wallMs };
    throw new RowFault(`time: ${quote([cells[year], cells[month], cells[day]].join('-'))} is not a date`);
  }

  #withClock(date: WallTime, cells: unknown[]): WallTime {
    const { at } = this.#layout;
    if (at.time === ABSENT && at.hour === ABSENT) return date;
    const parts = () => CLOCK_PARTS.map((part) => String(cells[at[part]] ?? 0).padStart(2, '0')).join(':');
    const cell = at.time === ABSENT ? parts() : cells[at.time];
    const clock = readClock(cell, this.#clockDigits);
    if (!clock) throw new RowFault(`time: ${quote(cell)} is not a time of day`);
    return { ...date, ...clock, wallMs: Math.floor(date.wallMs / DAY_MS) * DAY_MS + clock.wallMs };
  }

  #place(time: number | WallTime): number {
    const instant = typeof time === 'number' ? time : this.#instantOf(time);
    if (instant >= 0 && instant < YEAR_10000_MS) return instant;
    throw new RowFault(`time: is ${instant < 0 ? 'before 1970' : 'in the far future'}`);
  }

  #instantOf({ wallMs, offsetMs, zoneName }: WallTime): number {
    if (offsetMs !== undefined) return wallMs - offsetMs;
    if (!this.#table.options.timeZone) {
      if (zoneName)
        throw new OptionError(
          `${zoneName} does not tell the offset: give --time-zone, as in Asia/Shanghai`,
          'timeZone',
        );
      this.#table.notes.add(this.#zoneNote);
    }
    return wallMs >= -DAY_MS && wallMs < YEAR_10000_MS ? this.#clock.instantOf(wallMs) : wallMs;
  }
}
