import { quote } from '../../../schema/errors.js';
import { ABSENT, type Layout } from '../columns/layout.js';
import { LOOSE_TIME_NAMES, type FieldOf } from '../spellings/names.js';
import type { Table } from '../columns/table.js';
import { OptionError } from '../faults.js';
import { looksLikeDate, looksLikeTime } from '../spellings/dates.js';

const DATE_PARTS = ['year', 'month', 'day'] as const;
export const CLOCK_PARTS = ['hour', 'minute', 'second'] as const;

const mostly = (cells: unknown[], test: (cell: unknown) => boolean) => cells.filter(test).length > cells.length / 2;
const isClock = (cell: unknown) =>
  /^((上午|下午)? ?\d\d?([:.时h]\d\d| ?[ap]m).*|\d{3,6}|0[.,]\d+)$/i.test(String(cell)) && !looksLikeDate(cell);
const startsWith = (cell: unknown, start: unknown) =>
  typeof cell === 'string' && typeof start === 'string' && cell.startsWith(start);
const hasClock = (cell: unknown) => /[1-9]\d?:|:0?[1-9]/.test(String(cell));

/**
 * Leaves in the layout only the columns that make up the time: `time` alone, or a day (`date`, or year, month and day)
 * with perhaps a time of day (`time`, or hour, minute and second). The others go to the context.
 */
export function chooseTimeColumns(table: Table, layout: Layout<'events'>): void {
  const cellsOf = (field: FieldOf<'events'>) => table.sampleOf(layout.at[field]);
  const release = (...fields: FieldOf<'events'>[]) => fields.forEach((field) => layout.assign(field, ABSENT));
  const hasDay = () => layout.has('date') || layout.has('year');

  if (DATE_PARTS.some((part) => layout.isMapped(part) && layout.has(part))) {
    DATE_PARTS.forEach((part) => layout.require(part));
    release('date');
  } else if (layout.has('date') || !DATE_PARTS.every((part) => layout.has(part))) {
    if (!layout.has('date')) layout.assign('date', layout.at.day);
    release(...DATE_PARTS);
  }

  if (hasDay() && layout.has('time') && !mostly(cellsOf('time'), isClock)) {
    const isDayChosen = (['date', ...DATE_PARTS] as const).some((field) => layout.isMapped(field) && layout.has(field));
    const isTimeBetter =
      layout.isMapped('time') || mostly(cellsOf('time'), looksLikeTime) || !mostly(cellsOf('date'), looksLikeTime);
    if (isTimeBetter && !isDayChosen && cellsOf('time').length) release('date', ...DATE_PARTS);
    else release('time');
  }
  // `created_at` may be when the row was written, so it counts only if nothing better does, or it falls on the same days.
  const created = layout.find(LOOSE_TIME_NAMES);
  const refinesDate = () => table.sample.every(({ cells }) => startsWith(cells[created], cells[layout.at.date]));
  if (created !== ABSENT && !layout.has('time') && !layout.isMapped('time') && !layout.isMapped('date')) {
    if (!hasDay() || (layout.has('date') && refinesDate())) {
      layout.assign('time', created);
      release('date');
    }
  }
  if (layout.has('time') || !hasDay() || !layout.has('hour') || cellsOf('date').some(hasClock)) release(...CLOCK_PARTS);

  if (!hasDay() && !layout.has('time') && !layout.isMapped('time')) findByContent(table, layout, 'time');
  else if (!hasDay() && mostly(cellsOf('time'), (cell) => /^\d\d?:\d\d/.test(String(cell))))
    findByContent(table, layout, 'date');
  layout.close(['date', ...DATE_PARTS, ...CLOCK_PARTS, ...(hasDay() ? (['time'] as const) : [])]);
}

/** Under an unknown header, only a lone column of dates is taken. Dating a log to the present by mistake would be worse. */
function findByContent(table: Table, layout: Layout<'events'>, field: 'time' | 'date'): void {
  const others = layout.extras.filter(
    ({ name }) => !/birth|dob|regist|sign|update|cancel/i.test(name) && !/(Id|ID|[^a-z]id)$/.test(name),
  );
  const isNamedSo = (name: string) => /time|date|时间|日期/i.test(name);
  const isSpelledOut = (cell: unknown) => !/^\d+$/.test(String(cell)) && looksLikeDate(cell);
  const fitting = others.filter(({ at }) => mostly(table.sampleOf(at), looksLikeTime));
  const [first] = fitting;
  if (first && fitting.length === 1 && (isNamedSo(first.name) || mostly(table.sampleOf(first.at), isSpelledOut))) {
    return layout.assign(field, first.at);
  }
  if (field === 'date') layout.require('date');
  const suspects = first ? fitting : others.filter(({ name }) => isNamedSo(name));
  if (!suspects.length) return;
  const named = suspects.map(({ name }) => quote(name)).join(' or ');
  throw new OptionError(
    `the time may be in ${named}: give --map time=HEADER, or --map time=- if the file has none`,
    'map',
  );
}
