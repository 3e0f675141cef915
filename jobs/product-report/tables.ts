import { DAY_MS } from '../../schema/time.js';
import { QUARTER_MS } from '../rows/periods.js';
import { jsonTable, type CellTable } from '../rows/table.js';

/** How much time a row covers, by the starts of its local days. */
const PAGE_MS = 64 * DAY_MS;

export const pageOf = (dayStart: number): number => Math.floor(dayStart / PAGE_MS);

/** A local day's start, as the quarter hours since its page began. */
export const dayIn = (page: number, dayStart: number): number => Math.round((dayStart - page * PAGE_MS) / QUARTER_MS);

/** The places in a day's record, which begins with the day. Units are in thousandths. */
export const LOOK = { views: 1, carts: 2, width: 3 } as const;
export const SOLD = { purchases: 1, units: 2, returns: 3, revenue: [4, 5], width: 6 } as const;
export const UNIT_SCALE = 1000;

/** The days on which an id stood for one article and variant. Each of those is null where it is the id itself. */
export type Series = [articleId: string | null, variantId: string | null, looks: number[], sold: number[]];

/** `productPageKey` → its series. */
export const productDays = jsonTable<Series[]>('p_days', () => []);

export const productPageKey = (page: number, productId: string): string => `${page}:${productId}`;

/** A page → the ids that have a row in it. */
export const productsOfPage: CellTable = { name: 'p_days_index' };
