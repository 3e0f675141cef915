export type CellValue = string | number | null | undefined;

/** A spreadsheet runs text that starts like this as a formula, whatever quotes are around it. */
const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function cellText(value: CellValue): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = FORMULA_START.test(value) ? `'${value}` : value;
  // Semicolons and tabs are quoted too: some spreadsheets split on them, which could start a new cell with a formula.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180, with the byte order mark by which Excel knows UTF-8. */
export const toCsv = (rows: CellValue[][]): string =>
  `\uFEFF${rows.map((row) => `${row.map(cellText).join(',')}\r\n`).join('')}`;
