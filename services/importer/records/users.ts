import { toUser, userInput, type User } from '../../../schema/catalogue.js';
import { describeIssues, quote } from '../../../schema/errors.js';
import { Layout } from '../columns/layout.js';
import type { Table } from '../columns/table.js';
import { RowFault } from '../faults.js';
import type { Row } from '../files/sheet.js';
import { idReaderOf, isMissing } from '../values/ids.js';

const OTHER_SEX_SPELLINGS = new Map([
  ...['man', 'men', '男性', 'männlich', 'homme'].map((word) => [word, 'male'] as const),
  ...['woman', 'women', 'w', '女性', 'weiblich', 'femme'].map((word) => [word, 'female'] as const),
  ...['o', 'x', 'non-binary', 'nonbinary', 'divers'].map((word) => [word, 'other'] as const),
  ...['u', '-', '保密', 'prefer not to say', 'not specified'].map((word) => [word, 'unknown'] as const),
]);

const sexOf = (cell: unknown) =>
  String(cell)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^(\d)\.0$/, '$1');

export class UserReader {
  readonly layout: Layout<'users'>;

  constructor(private readonly table: Table) {
    this.layout = new Layout('users', table);
    const codes = new Set(table.sampleOf(this.layout.at.sex).map(sexOf));
    if (codes.has('1') || codes.has('2')) table.notes.add('Sex is read as in ISO 5218: 1 male, 2 female, 0 unknown.');
  }

  read({ cells, fault }: Row): User {
    if (fault) throw new RowFault(fault);
    const { at } = this.layout;
    const isJson = this.table.sheet.kind === 'json';
    const given = (column: number) =>
      (isJson ? cells[column] == null : isMissing(cells[column])) ? undefined : cells[column];
    const name = given(at.name) ?? ([given(at.firstName), given(at.lastName)].filter(Boolean).join(' ') || undefined);
    const sex = given(at.sex);
    const { data, error } = userInput.safeParse({
      id: idReaderOf(this.table.sheet)(cells[at.id], 'id'),
      name: typeof name === 'number' ? String(name) : name,
      sex: isMissing(sex) ? undefined : (OTHER_SEX_SPELLINGS.get(sexOf(sex)) ?? sexOf(sex)),
      age: this.#readAge(cells[at.age]),
    });
    if (error) throw new RowFault(describeIssues(error.issues));
    return toUser(data);
  }

  #readAge(cell: unknown): number | undefined {
    if (isMissing(cell) || /^unknown$/i.test(String(cell))) return undefined;
    const text = String(cell).normalize('NFKC').trim();
    if (/^\d+([.,]\d+)?(e\+?\d+)?$/i.test(text)) return Math.floor(Number(text.replace(',', '.')));
    const [, from, to = from] = /^(\d+) ?(?:[-–~] ?(\d+)|\+|s|岁)$/.exec(text) ?? [];
    if (from === undefined) throw new RowFault(`age: ${quote(cell)} is not a number of years`);
    this.table.notes.add('An age given as a range, such as 25-34, is read as its middle.');
    return Math.floor((Number(from) + Number(to)) / 2);
  }
}
