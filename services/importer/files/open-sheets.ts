import type { ImportOptions } from '../../../schema/api/imports.js';
import { FreshetError } from '../../../schema/errors.js';
import { bytesOf, gunzipped, headOf, type Bytes } from './bytes.js';
import { delimitedRows } from './delimited.js';
import { findDialect, nameOfSeparator } from './dialect.js';
import { FileText } from './encoding.js';
import { copyInput, type Input } from './input.js';
import { jsonSheet } from './json.js';
import { withoutMark } from './lines.js';
import type { Sheet } from './sheet.js';

const HEAD_CHARACTERS = 128 * 1024;
const GZIP = '1f8b';
const ZIP = '504b0304';

const OTHER_FORMATS: [hex: string, advice: string][] = [
  ['d0cf11e0', 'it is an old .xls workbook, or has a password: save it as .xlsx or CSV'],
  ['5041523115', 'it is Parquet: save it as CSV or JSON Lines'],
  ['255044462d', 'it is a PDF: export the data as CSV'],
  ['425a68393141', 'it is packed with bzip2: unpack it first'],
  ['fd377a585a', 'it is packed with xz: unpack it first'],
  ['28b52ffd', 'it is packed with Zstandard: unpack it first'],
  ['377abcaf', 'it is a 7z archive: unpack it first'],
  [GZIP, 'it is packed twice: unpack it first'],
  ['526172211a', 'it is a RAR archive: unpack it first'],
];

type SheetReader = (sheets: Sheet[]) => Promise<void>;

/** Hands the file's sheets to `read`. The format is told by the content, never by the name. */
export async function withSheets(input: Input, options: ImportOptions, read: SheetReader): Promise<void> {
  const start = (await headOf(bytesOf(input), 4)).toString('hex', 0, 4);
  if (start === ZIP) return readZip(input, options, read, true);
  return readContent(input.name, start.startsWith(GZIP) ? gunzipped(bytesOf(input)) : bytesOf(input), options, read);
}

async function readContent(name: string, bytes: Bytes, options: ImportOptions, read: SheetReader): Promise<void> {
  const head = await headOf(bytes, 512);
  const start = head.toString('hex', 0, 8);
  const other = OTHER_FORMATS.find(([hex]) => start.startsWith(hex));
  if (other) throw new FreshetError(other[1]);
  if (['ustar\0', 'ustar '].includes(head.toString('latin1', 257, 263))) {
    throw new FreshetError('it is a tar archive: unpack it first');
  }
  if (!start.startsWith(ZIP)) return read([await textSheet(name, bytes, options)]);

  // A workbook is read in no fixed order, so a packed one is unpacked to a file first.
  const unpacked = await copyInput(name, bytes());
  try {
    await readZip(unpacked.input, options, read, false);
  } finally {
    unpacked.close();
  }
}

/** A workbook, or an archive of one file, as downloads often are. */
async function readZip(input: Input, options: ImportOptions, read: SheetReader, mayBeArchive: boolean): Promise<void> {
  const parts = await (await import('./zip.js')).unzip(input);
  if (parts.has('_rels/.rels')) {
    return read(await (await import('./xlsx.js')).workbookSheets(input.name, parts, options.sheet));
  }
  if (parts.has('content.xml')) throw new FreshetError('it is an OpenDocument file: save it as .xlsx or CSV');
  const files = [...parts].filter(([path]) => !/(^|\/)(\.|__MACOSX|readme|licen[cs]e)/i.test(path));
  if (files.length !== 1 || !mayBeArchive) throw new FreshetError('it is an archive of several files: unpack it first');
  return readContent(input.name, files[0]![1], options, read);
}

async function textSheet(name: string, bytes: Bytes, options: ImportOptions): Promise<Sheet> {
  const text = await FileText.open(bytes, options.encoding);
  let head = '';
  for await (const chunk of text.chunks()) if ((head += chunk).length >= HEAD_CHARACTERS) break;
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(head)) throw new FreshetError('it is XML or HTML: save it as CSV');

  const json = options.separator ? undefined : jsonSheet(name, text, head);
  if (json) return json;
  const dialect = findDialect(withoutMark(head), options.separator);
  return {
    name,
    kind: 'delimited',
    separator: dialect.separator,
    describe: () => `text separated by ${nameOfSeparator(dialect.separator)}, in ${text.encoding ?? 'utf-8'}`,
    rows: (onShare) => delimitedRows(text.chunks(onShare), dialect),
  };
}
