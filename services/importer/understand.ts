import type { ImportKind, ImportOptions } from '../../schema/api/imports.js';
import { quote } from '../../schema/errors.js';
import { Table } from './columns/table.js';
import { Doubt } from './faults.js';
import type { Sheet } from './files/sheet.js';
import type { RowReader } from './records/readers.js';

export interface Understood {
  table: Table;
  reader: RowReader;
}

const columnsOf = (headers: string[] = []) => headers.join().toLowerCase();

/** Pairs a file's sheets with their readers. Of a workbook, all that hold this kind are read, if their columns agree. */
export async function understand(
  sheets: Sheet[],
  kind: ImportKind,
  options: ImportOptions,
  readerOf: (table: Table) => RowReader,
): Promise<{ chosen: Understood[]; notes: string[] }> {
  const chosen: Understood[] = [];
  const doubts: Doubt[] = [];
  for (const sheet of sheets) {
    let table: Table | undefined;
    try {
      table = await Table.open(sheet, kind, options);
      if (table) chosen.push({ table, reader: readerOf(table) });
    } catch (error) {
      if (!(error instanceof Doubt)) throw error;
      error.headers = table?.headers;
      if (sheets.length > 1) error.message = `sheet ${quote(sheet.title)}: ${error.message}`;
      doubts.push(error);
    }
  }

  // A sheet of notes lacks the columns. Any other doubt is about a sheet of data, which must not be left out.
  const layouts = new Set(chosen.map(({ table }) => columnsOf(table.headers)));
  const serious = doubts.find(
    ({ option, headers }) => !['map', 'columns'].includes(option) || layouts.has(columnsOf(headers)),
  );
  if (serious || (doubts.length && !chosen.length)) throw serious ?? doubts.find(({ headers }) => headers) ?? doubts[0];
  if (layouts.size > 1) {
    const titles = chosen.map(({ table }) => quote(table.sheet.title)).join(', ');
    throw new Doubt(`its sheets have different columns (${titles}): choose one with --sheet`, 'sheet');
  }
  return { chosen, notes: doubts.map(({ message }) => `Left out ${message}.`) };
}
