import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { similarityTables } from '../../jobs/similarity/tables.js';
import { MAX_LIMIT } from '../../schema/api/lists.js';
import { FreshetError } from '../../schema/errors.js';
import { toShopEvent, type LoggedEvent } from '../../schema/event.js';
import {
  CONTROLS_FILE,
  EXPORT_FORMAT,
  MANIFEST_FILE,
  type Manifest,
  type NeighboursLine,
} from '../../schema/export.js';
import { hashText } from '../../schema/id.js';
import { isoTime } from '../../schema/time.js';
import { EXPERIMENTS } from '../attribution/arms.js';
import { IMPORTS } from '../importer/history.js';
import { RULES } from '../recommender/shop-rules.js';
import type { BulkTables, CatalogueView, ReadStores } from '../ports/stores.js';
import { writeLines, type Batches } from './json-lines.js';

const REMEMBERED_REPEATS = 500_000;

/** Writes the shop as JSON Lines, one file for each kind. Returns their numbers of lines. */
export async function writeFolder(folder: string, stores: ReadStores, bulk: BulkTables): Promise<Manifest['rows']> {
  const view = await stores.catalogue.view();
  const files: Record<string, Batches<unknown>> = {
    events: eventLines(stores.log.scan()),
    products: productBatches(view),
    users: userBatches(stores),
    [CONTROLS_FILE]: stores.log.controls(),
    documents: [RULES, EXPERIMENTS, IMPORTS].map((collection) =>
      [...view.documents(collection)].map(([id, value]) => ({ collection, id, value })),
    ),
  };
  for (const name of Object.keys(similarityTables))
    files[name] = neighbourLines(bulk, name as keyof typeof similarityTables);

  mkdirSync(folder, { recursive: true });
  if (readdirSync(folder).length && !existsSync(join(folder, MANIFEST_FILE))) {
    throw new FreshetError(`${folder} holds other files: name a new folder, or that of an earlier export`);
  }
  writeFileSync(join(folder, MANIFEST_FILE), '{}\n');
  const rows: Manifest['rows'] = {};
  for (const [name, batches] of Object.entries(files)) rows[name] = await writeLines(folder, name, batches);
  writeFileSync(join(folder, MANIFEST_FILE), `${JSON.stringify({ format: EXPORT_FORMAT, rows } satisfies Manifest)}\n`);
  return rows;
}

/** An event with neither an id nor a fingerprint is given one, the same in every export, so that it is read back once. */
async function* eventLines(batches: AsyncIterable<LoggedEvent[]>) {
  let repeats = new Map<number, number>();
  const fingerprintOf = ({ userId, productId, action, time, arrivedAt }: LoggedEvent) => {
    const hash = hashText(JSON.stringify([userId, productId, action, time, arrivedAt]));
    const repeat = repeats.get(hash) ?? 0;
    repeats.set(hash, repeat + 1);
    return hashText(String(repeat), hash);
  };
  for await (const events of batches) {
    // Equal events that arrived together lie close to one another, so the older counts can go.
    if (repeats.size > 2 * REMEMBERED_REPEATS) repeats = new Map([...repeats].slice(-REMEMBERED_REPEATS));
    yield events.map((event) => ({
      ...toShopEvent(event),
      time: isoTime(event.time),
      fingerprint: event.id === undefined ? (event.fingerprint ?? fingerprintOf(event)) : null,
      // With a fingerprint and no `via`, it would be read back as a file's.
      via: event.via ?? (event.id === undefined && event.fingerprint === undefined ? 'server' : undefined),
    }));
  }
}

function* productBatches({ products }: CatalogueView) {
  const all = [...products.values()];
  for (let at = 0; at < all.length; at += MAX_LIMIT) yield all.slice(at, at + MAX_LIMIT);
}

async function* userBatches({ catalogue }: ReadStores) {
  let cursor: string | undefined;
  do {
    const { items, next } = await catalogue.listUsers(undefined, { limit: MAX_LIMIT, cursor });
    yield items;
    cursor = next;
  } while (cursor);
}

async function* neighbourLines(bulk: BulkTables, name: keyof typeof similarityTables) {
  for await (const rows of bulk.scan(similarityTables[name])) {
    yield rows.map(([id, row]): NeighboursLine => ({ id, neighbours: row.entries() }));
  }
}
