import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FreshetError, messageOf } from '../../../schema/errors.js';

/** A temporary file that loses its name as soon as it is open, so that not even a killed process leaves it behind. */
export class ScratchFile {
  readonly descriptor: number;
  #bytes = 0;
  #isOpen = true;

  constructor() {
    const path = join(tmpdir(), `freshet-${randomUUID()}`);
    this.descriptor = explained(() => openSync(path, 'wx+', 0o600));
    unlinkSync(path);
  }

  get bytes(): number {
    return this.#bytes;
  }

  /** Returns the position that the data starts at. */
  append(data: Uint8Array): number {
    const start = this.#bytes;
    for (let done = 0; done < data.length;) {
      done += explained(() => writeSync(this.descriptor, data, done, data.length - done, start + done));
    }
    this.#bytes += data.length;
    return start;
  }

  read(position: number, length: number): Buffer {
    const data = Buffer.allocUnsafeSlow(length);
    if (readSync(this.descriptor, data, 0, length, position) < length) throw new Error('a temporary file ended early');
    return data;
  }

  close(): void {
    if (this.#isOpen) closeSync(this.descriptor);
    this.#isOpen = false;
  }
}

function explained<Result>(write: () => Result): Result {
  try {
    return write();
  } catch (cause) {
    const advice = 'set TMPDIR to a folder with room';
    throw new FreshetError(`cannot write a temporary file in ${tmpdir()} (${messageOf(cause)}): ${advice}`, { cause });
  }
}
