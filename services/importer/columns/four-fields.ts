import { readAction } from '../../../schema/actions.js';
import { isBlank, type Row } from '../files/sheet.js';
import { looksLikeDate, looksLikeTime } from '../spellings/dates.js';

export const FOUR_FIELDS = ['userId', 'productId', 'time', 'action'];

const isAction = (cell: unknown) => /^\d\d?(\.0+)?$/.test(String(cell)) || readAction(String(cell));
/** A long product id passes for an epoch time, but then the real time is spelled out in another field. */
const isSpelledDate = (cell: unknown) => /^\d+[-/.]\d+[-/.]/.test(String(cell)) && looksLikeDate(cell);

/** Whether rows without a header are, in the main, the line userId,productId,time,action. */
export function holdsFourFieldLines(rows: Row[]): boolean {
  const lines = rows.map(({ cells }) => cells).filter((cells) => cells.length >= 4 && cells.slice(4).every(isBlank));
  const fitting = lines.filter(
    ([user, product, time, action]) => looksLikeTime(time) && isAction(action) && ![user, product].some(isSpelledDate),
  );
  return fitting.length > 0 && fitting.length >= lines.length / 2 && lines.length >= rows.length / 2;
}
