import { isKnownHeader } from '../spellings/names.js';
import { RecordSplitter, type Dialect } from './delimited.js';

const SAMPLE_LINES = 200;

/** The comma comes late, since it also turns up in text and as a decimal mark. */
const SEPARATORS = new Map([
  ['\t', 'tabs'],
  [';', 'semicolons'],
  ['::', 'double colons'],
  ['|', 'bars'],
  [',', 'commas'],
  [' ', 'spaces'],
]);

export const nameOfSeparator = (separator: string): string => SEPARATORS.get(separator) ?? `"${separator}"`;

/** The separator that yields a header of known names, or else that splits the most lines into equally many fields. */
export function findDialect(head: string, given: string | undefined): Dialect {
  const lines = head.split(/\r\n?|\n/, SAMPLE_LINES);
  const declared = /^"?sep=(.)/i.exec(lines[0]!)?.[1];
  const chosen = given === 'tab' || given === '\\t' ? '\t' : (given ?? declared);
  if (chosen) return tryOut(chosen, lines);

  const trials = [...SEPARATORS.keys()].map((separator) => tryOut(separator, lines));
  const spaces = trials.pop()!;
  const [best] = trials.sort((a, b) => b.names - a.names || b.share - a.share || b.width - a.width);
  if (best!.names || best!.share > 0.3) return best!;
  return spaces.share > 0.9 && (spaces.names > 1 || spaces.width > 2) ? spaces : { separator: ',', width: 1 };
}

function tryOut(separator: string, lines: string[]): Dialect & { names: number; share: number } {
  const all = new RecordSplitter({ separator, width: 0 }).split(lines, true);
  const rows = all.filter(({ cells }) => cells.length > 1);
  const tally = new Map<number, number>();
  for (const { cells } of rows) tally.set(cells.length, (tally.get(cells.length) ?? 0) + 1);
  const [width, often] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  const known = rows.slice(0, 20).map(({ cells }) => new Set(cells.filter(isKnownHeader)).size);
  const names = Math.max(0, ...known.filter((count, at) => count > 1 || rows[at] === all[0]));
  return { separator, width, names, share: often / (all.length || 1) };
}
