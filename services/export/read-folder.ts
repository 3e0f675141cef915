import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Tally } from '../../jobs/rows/tally.js';
import { similarityTables } from '../../jobs/similarity/tables.js';
import { productInput, toProduct, toUser, userInput } from '../../schema/catalogue.js';
import { FreshetError } from '../../schema/errors.js';
import { readEventValue } from '../../schema/event-forms.js';
import { toShopEvent, type ShopEvent } from '../../schema/event.js';
import {
  controlLine,
  CONTROLS_FILE,
  documentLine,
  eventLine,
  EXPORT_FORMAT,
  manifest,
  MANIFEST_FILE,
  neighboursLine,
  type Manifest,
} from '../../schema/export.js';
import { hashText } from '../../schema/id.js';
import type { ControlRecord } from '../../schema/submission.js';
import type { BulkTables, CommandStores } from '../ports/stores.js';
import { readLines } from './json-lines.js';

export function readManifest(folder: string): Manifest {
  let content: Manifest;
  try {
    content = manifest.parse(JSON.parse(readFileSync(join(folder, MANIFEST_FILE), 'utf8')));
  } catch {
    throw new FreshetError(`${folder} is not a folder that "freshet export" finished writing`);
  }
  if (content.format <= EXPORT_FORMAT) return content;
  throw new FreshetError(`the export in ${folder} has format ${content.format}: use a newer Freshet`);
}

/**
 * Reads an export back. The catalogue comes first, and the events in the order of their log, which interest depends on.
 * Doing it again changes nothing. `kept` lists the control records that the store has already.
 */
export async function readFolder(
  folder: string,
  stores: CommandStores,
  kept: AsyncIterable<ControlRecord[]>,
): Promise<void> {
  const { catalogue, intake } = stores;
  const known = new Set<number>();
  for await (const controls of kept) for (const control of controls) known.add(identityOf(control));

  for await (const products of readLines(folder, 'products', (line) => toProduct(productInput.parse(line)))) {
    await catalogue.putProducts(products);
  }
  for await (const users of readLines(folder, 'users', (line) => toUser(userInput.parse(line)))) {
    await catalogue.putUsers(users);
  }
  for await (const documents of readLines(folder, 'documents', documentLine.parse)) {
    for (const { collection, id, value } of documents) await catalogue.putDocument(collection, id, value);
  }
  for await (const events of readLines(folder, 'events', readEvent))
    await intake.load({ events, arrivedAt: Date.now() });
  for await (const batch of readLines(folder, CONTROLS_FILE, controlLine.parse)) {
    const controls = batch.filter((control) => !known.has(identityOf(control)));
    for (const control of controls)
      if (control.kind === 'alias') await catalogue.tie(control.visitorId, control.userId);
    await intake.load({ events: [], controls, arrivedAt: Date.now() });
  }
  await intake.settle();
}

export async function readSimilarity(folder: string, bulk: BulkTables): Promise<void> {
  for (const table of Object.values(similarityTables)) {
    const rows: [string, Tally][] = [];
    for await (const lines of readLines(folder, table.name, neighboursLine.parse)) {
      for (const { id, neighbours } of lines) rows.push([id, Tally.of(neighbours)]);
    }
    await bulk.replace(table, rows);
  }
}

const identityOf = (control: ControlRecord) => hashText(JSON.stringify(controlLine.parse(control)));

function readEvent(line: unknown): ShopEvent {
  const { fingerprint, via, maxValue, ...fields } = eventLine.parse(line);
  const { events, reason } = readEventValue(fields, Date.now());
  if (!events) throw new Error(reason);
  return toShopEvent({ ...events[0]!, fingerprint, via, maxValue });
}
