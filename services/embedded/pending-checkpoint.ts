import { closeSync, existsSync, fsyncSync, openSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PackedChanges } from './change-set.js';

// A checkpoint that takes several transactions lies whole in this file until the last of them is committed. The file is
// the length of a JSON outline in four bytes, the outline, and then the parts whose sizes the outline gives.

const FILE = 'checkpoint.pending';
const DRAFT = 'checkpoint.draft';

interface Outline {
  cleared: string[];
  chunks: [database: string, bytes: number][];
  cells: [database: string, nameBytes: number, cellBytes: number][];
}

export const hasPending = (folder: string): boolean => existsSync(join(folder, FILE));

export function savePending(folder: string, { cleared, chunks, cells }: PackedChanges): void {
  const outline: Outline = {
    cleared,
    chunks: chunks.map(({ database, bytes }) => [database, bytes.length]),
    cells: cells.map(({ database, journal }) => [database, Buffer.byteLength(journal.names), journal.cells.byteLength]),
  };
  const text = JSON.stringify(outline);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(Buffer.byteLength(text));
  const parts = [
    ...chunks.map(({ bytes }) => bytes),
    ...cells.flatMap(({ journal }) => [journal.names, journal.cells]),
  ];
  try {
    withFile(join(folder, DRAFT), 'w', (file) => {
      for (const part of [length, text, ...parts]) writeFileSync(file, part);
      fsyncSync(file);
    });
    renameSync(join(folder, DRAFT), join(folder, FILE));
  } finally {
    rmSync(join(folder, DRAFT), { force: true });
  }
  syncFolder(folder);
}

export function readPending(folder: string): PackedChanges {
  return withFile(join(folder, FILE), 'r', (file) => {
    function take(size: number) {
      const bytes = Buffer.allocUnsafeSlow(size);
      for (let at = 0; at < size;) {
        const read = readSync(file, bytes, at, size - at, null);
        if (read === 0) throw new Error(`${FILE} ends early`);
        at += read;
      }
      return bytes;
    }
    const { cleared, chunks, cells } = JSON.parse(take(take(4).readUInt32LE()).toString()) as Outline;
    return {
      cleared,
      chunks: chunks.map(([database, size]) => ({ database, bytes: take(size) })),
      cells: cells.map(([database, nameBytes, cellBytes]) => ({
        database,
        journal: { names: take(nameBytes).toString(), cells: new Uint32Array(take(cellBytes).buffer) },
      })),
    };
  });
}

/** It must be gone from the disk before the next checkpoint, which applying it again would partly undo. */
export function dropPending(folder: string): void {
  const found = [FILE, DRAFT].map((name) => join(folder, name)).filter(existsSync);
  for (const path of found) rmSync(path);
  if (found.length) syncFolder(folder);
}

function syncFolder(folder: string): void {
  if (process.platform !== 'win32') withFile(folder, 'r', fsyncSync);
}

function withFile<Result>(path: string, flags: string, use: (file: number) => Result): Result {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}
