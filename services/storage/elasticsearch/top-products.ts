import template from '../../../schema/elasticsearch/topproduct.json' with { type: 'json' };
import type { Scored } from '../../../schema/id.js';
import { isoTime } from '../../../schema/time.js';
import type { SearchConnection } from './connection.js';
import { SearchIndex } from './search-index.js';

export const TOP_PRODUCTS = 10;

export interface TopProduct {
  productid: string;
  times: number;
  windowEnd: string;
  window: string;
  rank: number;
  /** The id, for a product that has no name. */
  name: string;
}

export interface WindowList {
  window: string;
  end: number;
  /** The number of events in the window. */
  version: number;
  items: readonly Scored[];
}

/** A document is one rank of one window. A window's list only grows, so a correction overwrites all that was there. */
export class TopProducts extends SearchIndex<TopProduct> {
  constructor(connection: SearchConnection) {
    super(connection, 'topproduct', template);
  }

  put(lists: readonly WindowList[], nameOf: (productId: string) => string | undefined): Promise<void> {
    const writes = lists.flatMap(({ window, end, version, items }) =>
      items.map(([productid, times], place) => {
        const name = nameOf(productid) || productid;
        const document = { productid, times, windowEnd: isoTime(end), window, rank: place + 1, name };
        return { id: `${window}:${end}:${document.rank}`, version, document };
      }),
    );
    return this.write(writes);
  }
}
