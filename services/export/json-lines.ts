import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { ZodError } from 'zod';
import { describeIssues, FreshetError, messageOf } from '../../schema/errors.js';

const BATCH_LINES = 2000;

export type Batches<Item> = AsyncIterable<readonly Item[]> | Iterable<readonly Item[]>;

const pathOf = (folder: string, name: string) => join(folder, `${name}.jsonl`);

/** Returns the number of lines. */
export async function writeLines(folder: string, name: string, batches: Batches<unknown>): Promise<number> {
  let lines = 0;
  async function* text() {
    for await (const batch of batches) {
      lines += batch.length;
      yield batch.map((item) => `${JSON.stringify(item)}\n`).join('');
    }
  }
  await pipeline(text, createWriteStream(pathOf(folder, name), { flush: true }));
  return lines;
}

/** A line that `read` throws on stops the reading, with its place. */
export async function* readLines<Item>(folder: string, name: string, read: (value: unknown) => Item) {
  const path = pathOf(folder, name);
  let batch: Item[] = [];
  let number = 0;
  for await (const line of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
    number++;
    try {
      batch.push(read(JSON.parse(line)));
    } catch (error) {
      throw new FreshetError(
        `${path}:${number}: ${error instanceof ZodError ? describeIssues(error.issues) : messageOf(error)}`,
      );
    }
    if (batch.length < BATCH_LINES) continue;
    yield batch;
    batch = [];
  }
  if (batch.length) yield batch;
}
