import Papa from 'papaparse';
import { MAX_COLUMNS, MAX_RECORD_CHARACTERS } from '../limits.js';
import { linesOf, withoutMark } from './lines.js';
import { faultyRow, overlongRow, type Row } from './sheet.js';

export interface Dialect {
  separator: string;
  /** The usual number of fields, which tells a stray quote from one that opens a field of several lines. */
  width: number;
}

const quotesIn = (text: string) => text.split('"').length - 1;

const isVisibleAscii = (unit: number) => unit > 0x20 && unit < 0x7f;

/** Few cells are padded, and a look at both ends is cheaper than `trim`. */
function trimmedSlice(text: string, start: number, end: number): string {
  if (start === end) return '';
  const cell = text.slice(start, end);
  return isVisibleAscii(text.charCodeAt(start)) && isVisibleAscii(text.charCodeAt(end - 1)) ? cell : cell.trim();
}

/**
 * Frames lines into records, and leaves their quoting to Papa Parse. Given a whole file, a CSV parser lets one stray
 * quote swallow the rows after it; here such a line is rejected alone, and every row knows its line number.
 */
export class RecordSplitter {
  readonly #dialect: Dialect;
  readonly #parser: Papa.Parser;
  readonly #paddedQuote: RegExp;
  /** Rows start as a copy of this, since an array that grows by `push` reserves room that it does not need. */
  readonly #blankRow: string[];
  #rows: Row[] = [];
  #line = 0;
  /** The lines of a record whose quote is still open. */
  #open: string[] = [];
  #openCharacters = 0;
  #reopenings = 0;

  constructor(dialect: Dialect) {
    this.#dialect = dialect;
    this.#blankRow = Array.from({ length: dialect.width }, () => '');
    this.#parser = new Papa.Parser({ delimiter: dialect.separator, newline: '\n' });
    const separator = dialect.separator.replace(/[^\w\s]/g, '\\$&');
    this.#paddedQuote = new RegExp(`("[^"]*")|(?<=^|${separator}) +(?=")`, 'g');
  }

  split(lines: string[], isLast: boolean): Row[] {
    for (const line of lines) this.#take(line);
    if (isLast && this.#open.length) this.#giveUpOpenRecord(false);
    const rows = this.#rows;
    if (isLast && lines.at(-1) && rows.length) rows.at(-1)!.isOpenEnded = true;
    this.#rows = [];
    return rows;
  }

  #take(line: string, mayOpen = true): void {
    this.#line++;
    if (this.#open.length) return this.#continueRecord(line);
    const text = withoutMark(line);
    if (text.length > MAX_RECORD_CHARACTERS) return void this.#rows.push(overlongRow(this.#line, text));
    if (!text.includes('"')) return this.#emit(this.#line, text, this.#splitPlainly(text));
    const cells = this.#parse(text);
    if (Array.isArray(cells)) return this.#emit(this.#line, text, cells);
    if (cells === 'invalid' || !mayOpen) return this.#takeMisquoted(text);
    this.#open = [text];
    this.#openCharacters = text.length;
    this.#reopenings = 0;
  }

  #continueRecord(line: string): void {
    this.#open.push(line);
    this.#openCharacters += line.length + 1;
    const isStray = this.#open.length === 2 && this.#open.every((text) => this.#isWholeRow(text));
    if (isStray || this.#openCharacters > MAX_RECORD_CHARACTERS) return this.#giveUpOpenRecord(isStray);
    // Only a quote that is not doubled can end the field.
    if (!line.replaceAll('""', '').includes('"')) return;
    const text = this.#open.join('\n');
    const cells = this.#parse(text);
    if (cells === 'open') return ++this.#reopenings > MAX_COLUMNS ? this.#giveUpOpenRecord(false) : undefined;
    if (cells === 'invalid') return this.#giveUpOpenRecord(this.#reopenings < 2);
    this.#emit(this.#line - this.#open.length + 1, text, cells);
    this.#open = [];
  }

  #isWholeRow(text: string): boolean {
    const { width } = this.#dialect;
    return width > 2 && this.#splitPlainly(text).length === width && (text === this.#open[0] || !text.includes('"'));
  }

  /** Reads the lines again one by one. Unless `mayReopen`, none may start a longer record, which keeps the work linear. */
  #giveUpOpenRecord(mayReopen: boolean): void {
    const [first, ...others] = this.#open;
    this.#open = [];
    this.#line -= others.length;
    this.#takeMisquoted(first!);
    for (const line of others) this.#take(line, mayReopen);
  }

  /** Some programs never quote, so a field such as `"Best" mug` is plain text. */
  #takeMisquoted(text: string): void {
    const cells = this.#splitPlainly(text);
    const isPlain = cells.every((cell) => !cell.startsWith('"') || (quotesIn(cell) % 2 === 0 && !cell.endsWith('"')));
    if (isPlain && cells.length === this.#dialect.width) this.#emit(this.#line, text, cells);
    else this.#rows.push(faultyRow(this.#line, text, 'a quote is not closed, or is in the wrong place'));
  }

  #parse(text: string): string[] | 'open' | 'invalid' {
    const isPadded = text.includes(`${this.#dialect.separator} `) && text.includes(' "');
    const tight = isPadded ? text.replace(this.#paddedQuote, '$1') : text;
    const { data, errors } = this.#parser.parse(`${tight}\n`, 0, false) as Papa.ParseResult<string[]>;
    if (errors.length) return errors[0]!.code === 'MissingQuotes' ? 'open' : 'invalid';
    return data.length > 2 ? 'invalid' : data[0]!.map((cell) => cell.trim());
  }

  /** Twice as fast as `split`, which leaves compiled code for each line. */
  #splitPlainly(text: string): string[] {
    const { separator } = this.#dialect;
    const cells = this.#blankRow.slice(0, text.length);
    let count = 0;
    for (let start = 0, end = 0; end >= 0; start = end + separator.length) {
      end = text.indexOf(separator, start);
      cells[count++] = trimmedSlice(text, start, end < 0 ? text.length : end);
    }
    if (count < cells.length) cells.length = count;
    return cells;
  }

  #emit(line: number, text: string, cells: string[]): void {
    if (cells[0] || cells.some(Boolean)) this.#rows.push({ line, text, cells });
  }
}

export async function* delimitedRows(chunks: AsyncIterable<string>, dialect: Dialect): AsyncGenerator<Row[]> {
  const splitter = new RecordSplitter(dialect);
  for await (const { lines, isLast } of linesOf(chunks)) yield splitter.split(lines, isLast);
}
