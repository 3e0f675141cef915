import { quote } from '../../../schema/errors.js';
import { EVENT_FIELDS, MAX_TEXT_CHARACTERS, OPTIONAL_FIELDS, type OptionalField } from '../../../schema/event.js';
import type { Layout } from '../columns/layout.js';
import { RowFault } from '../faults.js';
import { SLOTS, type FieldValue } from '../file-event.js';
import { isBlank } from '../files/sheet.js';

type FieldType = (typeof EVENT_FIELDS)[OptionalField]['type'];

/** Throws a RowFault for a cell that the field cannot take. */
type CellReader = (cell: unknown, field: string) => FieldValue;

/** Reads the optional fields of the given types, in the order of the event's table. One with no column costs nothing. */
export class FieldReader {
  #columns: { field: OptionalField; at: number; slot: number; read: CellReader }[] = [];
  #revision = -1;

  constructor(
    private readonly layout: Layout<'events'>,
    private readonly readers: Partial<Record<FieldType, CellReader>>,
  ) {}

  readInto(optional: FieldValue[], cells: unknown[]): void {
    if (this.#revision !== this.layout.revision) this.#findColumns();
    for (const { field, at, slot, read } of this.#columns) optional[slot] = read(cells[at], field);
  }

  #findColumns(): void {
    const { layout, readers } = this;
    this.#revision = layout.revision;
    this.#columns = OPTIONAL_FIELDS.flatMap((field) => {
      const read = readers[EVENT_FIELDS[field].type];
      return read && layout.has(field) ? { field, at: layout.at[field], slot: SLOTS[field], read } : [];
    });
  }
}

export function readText(cell: unknown, field: string): string | undefined {
  if (isBlank(cell)) return undefined;
  if (typeof cell === 'string' && cell.length <= MAX_TEXT_CHARACTERS) return cell;
  throw new RowFault(`${field}: must be text of at most ${MAX_TEXT_CHARACTERS} characters`);
}

export function readFingerprint(cell: unknown): number | undefined {
  if (isBlank(cell)) return undefined;
  if (Number.isSafeInteger(cell) && (cell as number) >= 0) return cell as number;
  throw new RowFault(`fingerprint: ${quote(cell)} is not one that an export wrote`);
}
