import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CellBuffer } from '../state/cells.js';

/** In format 1, an import's checkpoint lies whole in this file until all of it is in the database. */
export const PENDING_FILE = 'checkpoint.pending';

/** The file is the length of a JSON outline in four bytes, the outline, and then the parts whose sizes the outline gives. */
export function readPending(folder: string) {
  const bytes = existsSync(join(folder, PENDING_FILE)) ? readFileSync(join(folder, PENDING_FILE)) : undefined;
  let end = 0;
  function take(size: number): Buffer {
    if (end + size > bytes!.length) throw new Error(`${PENDING_FILE} ends early`);
    return bytes!.subarray(end, (end += size));
  }
  type Outline = { cleared: string[]; chunks: [string, number][]; cells: [string, number, number][] };
  const outline: Outline = bytes
    ? JSON.parse(take(take(4).readUInt32LE()).toString())
    : { cleared: [], chunks: [], cells: [] };
  const entries = new Map<string, Map<string, Buffer>>();
  for (const [database, size] of outline.chunks) {
    const newer = entries.get(database) ?? entries.set(database, new Map()).get(database)!;
    // An entry is the key's length (2 bytes, the top bit set if a later entry replaces it), the value's (4), and both.
    for (let chunk = take(size), at = 0; at < size;) {
      const [keyAt, valueAt] = [at + 6, at + 6 + (chunk.readUInt16LE(at) & 0x7fff)];
      at = valueAt + chunk.readUInt32LE(at + 2);
      newer.set(chunk.toString('latin1', keyAt, valueAt), chunk.subarray(valueAt, at));
    }
  }
  const journals = outline.cells.map(([, nameBytes, cellBytes]) => [take(nameBytes), take(cellBytes)] as const);
  function* cells(): Generator<Parameters<CellBuffer['set']>> {
    for (const [names, numbers] of journals) {
      const [table, keys, columns] = JSON.parse(names.toString()) as [string, string[], string[]];
      for (let at = 0; at < numbers.length; at += 12) {
        yield [
          table,
          keys[numbers.readUInt32LE(at)]!,
          columns[numbers.readUInt32LE(at + 4)]!,
          numbers.readUInt32LE(at + 8),
        ];
      }
    }
  }
  return { cleared: outline.cleared, entries, cells };
}
