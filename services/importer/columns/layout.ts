import type { FileReport, ImportKind } from '../../../schema/api/imports.js';
import { quote } from '../../../schema/errors.js';
import { OptionError, RowFault } from '../faults.js';
import { isCompound } from '../files/sheet.js';
import { FIELD_NAMES, plainName, type FieldOf } from '../spellings/names.js';
import type { Table } from './table.js';

export const ABSENT = -1;
const COMPOUND_FIELDS = new Set(['context', 'attributes', 'otherIds']);

/** A column that is no field: part of an event's context, or an attribute of a product. */
export interface Extra {
  at: number;
  name: string;
}

/** Which column holds which field. */
export class Layout<Kind extends ImportKind> {
  /** Each field's column, or ABSENT. */
  readonly at: Record<FieldOf<Kind>, number>;
  readonly headers: readonly string[];
  readonly #names: Record<string, string[]>;
  readonly #mapped = new Set<string>();
  readonly #closed = new Set<string>();
  readonly #renamed = new Map<number, string>();
  readonly #dropped = new Set<number>();
  readonly #withheld: ((at: number) => boolean)[] = [];
  #free: Extra[] | undefined;
  #extras: Extra[] | undefined;
  #seenColumns: number;
  #revision = 0;

  /** `presets` are pairs like those of `--map`, which may overrule them. */
  constructor(
    readonly kind: Kind,
    private readonly table: Table,
    presets: string[] = [],
  ) {
    const headers = (this.headers = table.headers);
    this.#names = FIELD_NAMES[kind];
    this.at = Object.fromEntries(Object.keys(this.#names).map((field) => [field, ABSENT])) as typeof this.at;
    this.#seenColumns = headers.length;
    for (const pair of [...presets, ...(table.options.map ?? [])]) this.#applyMapping(pair);
    for (const field of this.#fields) this.claim(field, this.#names[field]!);
  }

  get #fields(): FieldOf<Kind>[] {
    return Object.keys(this.at) as FieldOf<Kind>[];
  }

  /** Rises whenever a column's use may have changed. */
  get revision(): number {
    return this.#revision;
  }

  has(field: FieldOf<Kind>): boolean {
    return this.at[field] !== ABSENT;
  }

  isMapped(field: FieldOf<Kind>): boolean {
    return this.#mapped.has(field);
  }

  headerOf(field: FieldOf<Kind>): string {
    return this.headers[this.at[field]] ?? '';
  }

  /** The column under the earliest of these plain names, or ABSENT. */
  find(names: readonly string[], among: readonly number[] = [...this.headers.keys()]): number {
    const plain = among.map((at) => plainName(this.headers[at]!));
    const name = names.find((candidate) => plain.includes(candidate));
    return name === undefined ? ABSENT : among[plain.indexOf(name)]!;
  }

  /** Gives a field that has no column the best of those that are free. */
  claim(field: FieldOf<Kind>, names: readonly string[], from = 0): void {
    if (this.has(field) || this.#closed.has(field)) return;
    const free = this.free.filter((at) => at >= from && !this.#renamed.has(at));
    const exact = free.find((at) => this.headers[at] === field);
    const at = exact ?? this.find(names, free);
    if (at !== ABSENT && (COMPOUND_FIELDS.has(field) || !this.table.holdsCompounds(at))) this.assign(field, at);
  }

  /** Overrules a guess, but never what `--map` said. With ABSENT, the field's column becomes an extra. */
  assign(field: FieldOf<Kind>, at: number): void {
    if (this.isMapped(field)) return;
    this.at[field] = at;
    this.#changed();
  }

  rename(at: number, name: string): void {
    if (at !== ABSENT && !this.#renamed.has(at)) this.#renamed.set(at, name);
    this.#changed();
  }

  drop(at: number): void {
    this.#dropped.add(at);
    this.#changed();
  }

  /** Such columns, also those that JSON brings later, can still be read, but are never kept as extras. */
  withhold(isWithheld: (at: number) => boolean): void {
    this.#withheld.push(isWithheld);
    this.#changed();
  }

  /** These fields stay as they are, whatever keys later JSON records bring. */
  close(fields: FieldOf<Kind>[]): void {
    for (const field of fields) this.#closed.add(field);
  }

  /** Rejects a JSON record that has an object or a list where a field takes a text or a number. */
  checkShapes(cells: unknown[]): void {
    if (!cells.some(isCompound)) return;
    const field = this.#fields.find((name) => isCompound(cells[this.at[name]]) && !COMPOUND_FIELDS.has(name));
    if (field) throw new RowFault(`${field}: must be text or a number`);
  }

  /** Takes in the keys that later JSON records brought. They may fill a field, but never displace a column. */
  keepUp(): void {
    const from = this.#seenColumns;
    if (from === this.headers.length) return;
    this.#seenColumns = this.headers.length;
    this.#changed();
    for (const field of this.#fields) this.claim(field, this.#names[field]!, from);
  }

  get extras(): Extra[] {
    return (this.#extras ??= this.#untaken().filter(({ at }) => !this.#withheld.some((isWithheld) => isWithheld(at))));
  }

  /** The columns that no field has taken. */
  get free(): number[] {
    return this.#untaken().map(({ at }) => at);
  }

  /** Stops the import unless the field has a column. */
  require(field: FieldOf<Kind>): void {
    if (this.has(field)) return;
    const listed = this.headers.filter(Boolean).slice(0, 30).map(quote).join(', ');
    throw new OptionError(
      `no column is known to hold ${field}: name it with --map ${field}=HEADER (there are ${listed})`,
      'map',
    );
  }

  describe(): FileReport['columns'] {
    const use = ({ events: 'context', products: 'attribute', users: 'skipped' } as const)[this.kind];
    return this.headers.map((header, at) => {
      const fields = this.#fields.filter((field) => this.at[field] === at);
      if (fields.length) return { header, use: 'field', name: fields.join(', ') };
      const extra = use === 'skipped' ? undefined : this.extras.find((column) => column.at === at);
      return extra ? { header, use, name: extra.name } : { header, use: 'skipped' };
    });
  }

  #changed(): void {
    this.#free = this.#extras = undefined;
    this.#revision++;
  }

  #untaken(): Extra[] {
    return (this.#free ??= this.#findUntaken());
  }

  #findUntaken(): Extra[] {
    const taken = new Set<number>(Object.values(this.at));
    const used = new Set<string>();
    return this.headers.flatMap((header, at) => {
      // A data frame's index has no name, or is `Unnamed: 0`.
      if (taken.has(at) || this.#dropped.has(at) || /^(-?|Unnamed: \d+)$/.test(header)) return [];
      let name = this.#renamed.get(at) ?? header;
      if (used.has(name)) name = `${name} (${at + 1})`;
      used.add(name);
      return { at, name };
    });
  }

  #applyMapping(pair: string): void {
    const name = pair.slice(0, pair.indexOf('=')).trim();
    const header = pair.slice(pair.indexOf('=') + 1).trim();
    const alias = this.kind !== 'events' && plainName(name) === `${this.kind.slice(0, -1)}id` ? 'id' : name;
    const field = this.#fields.find((candidate) => plainName(candidate) === plainName(alias));
    if (!field && name !== '-' && this.kind !== 'products') {
      throw new OptionError(`--map: ${this.kind} have no field ${quote(name)}; use ${this.#fields.join(', ')}`, 'map');
    }
    let at = header === '-' ? ABSENT : this.headers.indexOf(header);
    if (at === ABSENT && header !== '-') {
      at = this.find([plainName(header)]);
      const listed = this.headers.slice(0, 30).map(quote).join(', ');
      if (at === ABSENT) throw new OptionError(`--map: there is no column ${quote(header)}, only ${listed}`, 'map');
    }
    if (!field) return name === '-' ? this.drop(at) : void this.#renamed.set(at, name);
    this.at[field] = at;
    this.#mapped.add(field);
  }
}
