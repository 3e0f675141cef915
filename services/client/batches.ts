const MOST_ITEMS = 1000;
const MOST_BYTES = 1_000_000;

/** Cuts items into requests that stay within the service's limits. `start` is the index of a batch's first item. */
export function* batchesOf<Item>(items: readonly Item[]): Generator<{ start: number; batch: Item[] }> {
  let start = 0;
  let bytes = 0;
  for (const [index, item] of items.entries()) {
    const size = Buffer.byteLength(JSON.stringify(item)) + 1;
    if (index > start && (index - start === MOST_ITEMS || bytes + size > MOST_BYTES)) {
      yield { start, batch: items.slice(start, index) };
      start = index;
      bytes = 0;
    }
    bytes += size;
  }
  if (start < items.length) yield { start, batch: items.slice(start) };
}
