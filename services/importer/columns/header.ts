import type { ImportOptions } from '../../../schema/api/imports.js';
import { FreshetError } from '../../../schema/errors.js';
import { isBlank, type Row } from '../files/sheet.js';
import { MAX_COLUMNS } from '../limits.js';
import { isKnownHeader, plainName } from '../spellings/names.js';

const MAX_TITLE_ROWS = 30;

export interface Heading {
  /** Undefined when the file has no header row. */
  header?: Row;
  /** Titles and the header lie before this line. */
  firstLine: number;
}

const filled = ({ cells }: Row) => cells.filter((cell) => !isBlank(cell));
const looksLikeData = (cell: unknown) =>
  typeof cell === 'number' || (typeof cell === 'string' && /^[-+]?\d[\d\s.,:/TZ+-]*$/.test(cell));

/** Finds the header beneath any titles: the row with the most known names, or else a row of words above numbers. */
export function findHeading(sample: Row[], options: ImportOptions): Heading {
  const given = [
    ...(options.map ?? []).map((pair) => pair.slice(pair.indexOf('=') + 1)),
    ...(options.columns?.split(',') ?? []),
  ];
  const mapped = new Set(given.map(plainName).filter(Boolean));
  const isName = (cell: unknown) => isKnownHeader(cell) || (typeof cell === 'string' && mapped.has(plainName(cell)));
  const widths = sample.map((row) => filled(row).length).sort((a, b) => a - b);
  const usualWidth = widths[widths.length >> 1] ?? 0;
  const top = sample.slice(0, MAX_TITLE_ROWS);
  const firstFull = top.find((row) => filled(row).length > usualWidth / 2 && !/^(#|sep=)/.test(row.text));

  let header: Row | undefined;
  let most = 0;
  for (const row of top) {
    const known = new Set(row.cells.filter(isName)).size;
    const data = filled(row).filter(looksLikeData).length;
    const isPlausible = known > 1 && !options.columns ? data < known : !data && (known > 1 || row === firstFull);
    if (known > most && isPlausible && (known > 2 || !recurs(row, sample))) [header, most] = [row, known];
  }
  if (!header && firstFull && isWordsAboveNumbers(firstFull, sample)) header = firstFull;
  if (header && header.cells.length > MAX_COLUMNS) throw new FreshetError(`it has over ${MAX_COLUMNS} columns`);
  // With no header, a short first row may as well be a broken row as a title, so it is read and reported.
  return header ? { header, firstLine: header.line + 1 } : { firstLine: top[0]?.text.startsWith('sep=') ? 2 : 1 };
}

/** A value may happen to be a known name, but then it also turns up further down its column. */
function recurs(row: Row, sample: Row[]): boolean {
  const others = sample.filter(({ text }) => text !== row.text);
  return (
    row.cells.every((cell, at) => !isKnownHeader(cell) || others.some(({ cells }) => cells[at] === cell)) &&
    row.cells.some(isKnownHeader)
  );
}

function isWordsAboveNumbers(row: Row, sample: Row[]): boolean {
  const below = sample.filter(({ line }) => line > row.line);
  if (filled(row).some(looksLikeData)) return false;
  const columns = row.cells
    .slice(0, MAX_COLUMNS)
    .map((cell, at) => ({ cell, under: below.map(({ cells }) => cells[at]) }));
  if (columns.some(({ cell, under }) => !isBlank(cell) && under.includes(cell))) return false;
  return columns.some(({ cell, under }) => !isBlank(cell) && under.filter(looksLikeData).length > under.length / 2);
}
