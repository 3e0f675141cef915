import { Inject, Injectable } from '@nestjs/common';
import type { CellTable, Table } from '../../../jobs/rows/table.js';
import type { Tally } from '../../../jobs/rows/tally.js';
import type { ProfileList, RowQuery } from '../../../schema/api/tables.js';
import { byScore, type Scored } from '../../../schema/id.js';
import { splitTag } from '../../../schema/tags.js';
import type { Page, PageRequest, Stores } from '../../ports/stores.js';
import { rankedPage } from '../ranked-page.js';
import { STORES } from '../tokens.js';

const named = <Name extends string>(name: Name, number: number) => ({ [name]: number }) as Record<Name, number>;

/** Rows of the jobs' tables as lists, largest first. */
@Injectable()
export class RowLists {
  constructor(@Inject(STORES) private readonly stores: Stores) {}

  async products<Name extends string>(table: Table<Tally>, key: string, name: Name, query: RowQuery) {
    const { items, next } = await this.#page(table, key, query);
    const products = query.expand ? (await this.stores.catalogue.view()).products : undefined;
    const recordOf = (id: string) => products && (products.get(id) ?? null);
    return {
      items: items.map(([id, number]) => ({ productId: id, ...named(name, number), product: recordOf(id) })),
      next,
    };
  }

  async users(table: Table<Tally>, key: string, query: RowQuery) {
    return this.#ofUsers(await this.#page(table, key, query), 'score', query);
  }

  /** In the order of their ids, since such a row may be too long to sort. */
  async userCells(table: CellTable, key: string, query: RowQuery) {
    return this.#ofUsers(await this.stores.tables.cells(table, key, query), 'count', query);
  }

  async tags(table: Table<Tally>, key: string, page: PageRequest): Promise<ProfileList> {
    const { items, next } = await this.#page(table, key, page);
    return { items: items.map(([tag, count]) => ({ ...splitTag(tag), count })), next };
  }

  async #ofUsers<Name extends string>({ items, next }: Page<Scored>, name: Name, { expand }: RowQuery) {
    const users = expand ? await this.stores.catalogue.getUsers(items.map(([id]) => id)) : undefined;
    const recordOf = (id: string) => users && (users.get(id) ?? null);
    return { items: items.map(([id, number]) => ({ userId: id, ...named(name, number), user: recordOf(id) })), next };
  }

  async #page(table: Table<Tally>, key: string, page: PageRequest): Promise<Page<Scored>> {
    const entries = await this.stores.tables.read((rows) => rows.get(table, key).entries());
    return rankedPage(entries.sort(byScore), page);
  }
}
