import { closeSync, createReadStream, fstatSync, openSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { FreshetError, messageOf } from '../../../schema/errors.js';
import { ScratchFile } from './scratch-file.js';

/** An open file that can be read many times, from any thread. What is appended to it later is not read. */
export interface Input {
  name: string;
  descriptor: number;
  bytes: number;
}

export interface OpenInput {
  input: Input;
  close(): void;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
};

/** `-` is standard input. It is copied to a temporary file first, as any pipe is. */
export async function openInput(path: string): Promise<OpenInput> {
  try {
    if (path === '-') return await copyInput('stdin', process.stdin);
    if (!statSync(path).isFile()) return await copyInput(basename(path), createReadStream(path));
    const descriptor = openSync(path, 'r');
    const input = { name: basename(path), descriptor, bytes: fstatSync(descriptor).size };
    return { input, close: () => closeSync(descriptor) };
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new FreshetError(`cannot read ${path}: ${cause}`);
  }
}

export async function copyInput(name: string, chunks: AsyncIterable<Uint8Array>): Promise<OpenInput> {
  const file = new ScratchFile();
  try {
    for await (const chunk of chunks) file.append(chunk);
  } catch (error) {
    file.close();
    throw error;
  }
  return { input: { name, descriptor: file.descriptor, bytes: file.bytes }, close: () => file.close() };
}
