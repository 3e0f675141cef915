import type { ImportKind, ImportOptions } from '../../schema/api/imports.js';
import { MAX_LIMIT } from '../../schema/api/lists.js';
import type { Product, User } from '../../schema/catalogue.js';
import type { Config } from '../../schema/config/index.js';
import { FreshetError } from '../../schema/errors.js';
import type { ShopEvent } from '../../schema/event.js';
import { decodeEvents } from '../importer/event-columns.js';
import { openInput, type OpenInput } from '../importer/files/input.js';
import { ReaderThread } from '../importer/reader-thread.js';
import type { Batch } from '../importer/spool.js';
import { openForCommand, openForReading, requireStore } from '../bootstrap/open.js';
import type { ShopLog } from './evaluate.js';

/** The newest events of a log that may be too long to hold, in order of time, and within an instant as they came. */
class NewestEvents {
  #events: ShopEvent[] = [];

  constructor(readonly most: number) {}

  add(events: readonly ShopEvent[]): void {
    for (const { id, userId, productId, action, time, orderId, fingerprint } of events) {
      this.#events.push({ id, userId, productId, action, time, orderId, fingerprint });
    }
    if (this.#events.length > 1.5 * this.most) this.#events = this.sorted();
  }

  sorted(): ShopEvent[] {
    return this.#events.sort((a, b) => a.time - b.time).slice(-this.most);
  }
}

/** Reads all that was acknowledged, whether or not a service is running on it. */
export async function storedLog(mostEvents: number, config: Config): Promise<ShopLog> {
  await requireStore(config);
  const owner = await openForCommand(config);
  await owner.intake.settle().finally(() => owner.close());
  const stores = await openForReading(config);
  try {
    const newest = new NewestEvents(mostEvents);
    for await (const events of stores.log.scan()) newest.add(events);
    const users = new Map<string, User>();
    let cursor: string | undefined;
    do {
      const page = await stores.catalogue.listUsers(undefined, { limit: MAX_LIMIT, cursor });
      for (const user of page.items) users.set(user.id, user);
      cursor = page.next;
    } while (cursor);
    return { events: newest.sorted(), products: (await stores.catalogue.view()).products, users };
  } finally {
    await stores.close();
  }
}

/** Reads files as `freshet import` would, and touches no store. The options are for the files of events. */
export async function logOfFiles(
  paths: Record<ImportKind, string[]>,
  options: ImportOptions,
  mostEvents: number,
  config: Config,
): Promise<ShopLog> {
  const newest = new NewestEvents(mostEvents);
  const products = new Map<string, Product>();
  const users = new Map<string, User>();
  for (const kind of ['events', 'products', 'users'] as const) {
    for await (const batch of batchesOf(kind, paths[kind], kind === 'events' ? options : {}, config)) {
      if ('events' in batch) newest.add(decodeEvents(batch.events));
      if ('products' in batch) for (const product of batch.products) products.set(product.id, product);
      if ('users' in batch) for (const user of batch.users) users.set(user.id, user);
    }
  }
  return { events: newest.sorted(), products, users };
}

async function* batchesOf(
  kind: ImportKind,
  paths: string[],
  options: ImportOptions,
  { timeZone, currency }: Config,
): AsyncGenerator<Batch> {
  if (!paths.length) return;
  const files: OpenInput[] = [];
  let thread: ReaderThread | undefined;
  try {
    for (const path of paths) files.push(await openInput(path));
    thread = new ReaderThread({
      kind,
      options,
      inputs: files.map(({ input }) => input),
      timeZone,
      currency,
      isDryRun: false,
    });
    const { accepted, rejected, reasons } = await thread.report();
    const first = reasons[0] ? ` (${reasons[0].origin}: ${reasons[0].reason})` : '';
    if (!accepted) throw new FreshetError(`no usable row of ${kind}${first}`);
    if (rejected) console.error(`Rows of ${kind} left out: ${rejected}${first}`);
    yield* thread.batches();
  } finally {
    await thread?.close();
    for (const file of files) file.close();
  }
}
