import type { RowReader, Rows } from '../../rows/rows.js';
import { defineTable, jsonTable, scattered } from '../../rows/table.js';

/** How old a copy of a slowly changing row an API process may use. */
export const SLOW_ROW = { maxAgeMs: 1000 };

const IDS_PER_PAGE = 64;

export interface Head {
  /** The newest event time seen. */
  now: number;
  events: number;
  /** How many of each have been numbered. Numbers start at 1, and are never used again. */
  products: number;
  users: number;
  /** The ids of the page being filled. They are kept here, so that a cached page can never lack a new product. */
  newestIds: string[];
  /** The highest product number that was merged into another. */
  lastMerged?: number;
}

/** The one row `0`. */
export const heads = jsonTable<Head>('r_head', () => ({ now: 0, events: 0, products: 0, users: 0, newestIds: [''] }));

/** After this many events, samples are taken less often. */
const EARLY_EVENTS = 20_000;

/** Whether the current event is in a sample of one in `everyEarly`, or later of one in `everyLater`. */
export const isSampled = ({ events }: Head, everyEarly: number, everyLater: number): boolean =>
  events % (events < EARLY_EVENTS ? everyEarly : everyLater) === 0;

const numberTable = (name: string, traits = {}) =>
  defineTable<{ number: number }>({
    name,
    ...traits,
    empty: () => ({ number: 0 }),
    encode: ({ number }) => String(number),
    decode: (bytes) => ({ number: Number(bytes.toString()) }),
  });

/** An article's key → its number. */
export const productNumbers = numberTable('r_product_number');

/** This and `discountedUsers` are the only rows of the ranker that name a user. */
export const userNumbers = numberTable('r_user_number', scattered);

/** User → how many of their events were discounted. */
export const discountedUsers = jsonTable('r_discounted_user', () => ({ events: 0 }), scattered);

const idPages = jsonTable<string[]>('r_product_ids', () => [], SLOW_ROW);

export function nextProductNumber(rows: Rows, head: Head, key: string): number {
  const number = ++head.products;
  if (head.newestIds.push(key) === IDS_PER_PAGE) {
    rows.edit(idPages, Math.floor(number / IDS_PER_PAGE)).push(...head.newestIds.splice(0));
  }
  return number;
}

export function renameProduct(rows: Rows, head: Head, product: number, key: string): void {
  const page = Math.floor(product / IDS_PER_PAGE);
  (isOpen(head, page) ? head.newestIds : rows.edit(idPages, page))[product % IDS_PER_PAGE] = key;
}

const isOpen = (head: Head, page: number) => page === Math.floor((head.products + 1) / IDS_PER_PAGE);

export function numberUser(rows: Rows, head: Head, userId: string): number {
  return rows.get(userNumbers, userId).number || (rows.edit(userNumbers, userId).number = ++head.users);
}

/** The article's key. Undefined only while the row that holds it is still to be fetched. */
export function productKeyOf(rows: RowReader, head: Head, product: number): string | undefined {
  const page = Math.floor(product / IDS_PER_PAGE);
  return (isOpen(head, page) ? head.newestIds : rows.get(idPages, page))[product % IDS_PER_PAGE];
}
