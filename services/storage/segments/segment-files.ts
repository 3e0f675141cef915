import { closeSync, constants, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { FreshetError } from '../../../schema/errors.js';
import { isSound, KEY, lengthOf } from './record.js';

/** An offset is a segment's number × SPAN + a position in its file. Numbers start at 1, and are never used again. */
export const SPAN = 2 ** 28;
const [LEAST_SEGMENT_BYTES, MOST_SEGMENT_BYTES] = [2 ** 20, 2 ** 25];

export type Segment = readonly [number: number, bytes: number];

export const segmentPath = (stem: string, number: number): string => `${stem}.${number}.seg`;

let lent = Buffer.allocUnsafeSlow(2 ** 16);

/** One table's records, appended to a series of files. What a file holds past its stated size does not count. */
export class SegmentFiles {
  #segments: readonly Segment[] = [];
  readonly #files = new Map<number, number>();

  /** Every file is opened now, so it stays readable even if another process then deletes it. */
  constructor(
    readonly stem: string,
    segments: readonly Segment[],
    private readonly isReadOnly: boolean,
  ) {
    try {
      for (const [number, bytes] of segments) {
        if (fstatSync(this.#file(number)).size < bytes) throw this.#damage(number, 'it is cut short');
      }
    } catch (error) {
      this.segments = [];
      throw error;
    }
    this.segments = segments;
  }

  /** Oldest first. The list is never changed in place. */
  get segments(): readonly Segment[] {
    return this.#segments;
  }

  set segments(segments: readonly Segment[]) {
    this.#segments = segments;
    for (const [number, file] of this.#files) {
      if (!segments.some(([kept]) => kept === number) && this.#files.delete(number)) closeSync(file);
    }
  }

  get end(): number {
    const [number, bytes] = this.#segments.at(-1) ?? [0, 0];
    return number * SPAN + bytes;
  }

  bytesFrom(offset: number): number {
    return this.#segments.reduce(
      (sum, [number, bytes]) => sum + bytes - Math.min(bytes, Math.max(0, offset - number * SPAN)),
      0,
    );
  }

  /** Returns the offset. A segment is closed at an eighth of the table, so that compaction goes in small steps. */
  append(records: Buffer): number {
    const limit = Math.min(MOST_SEGMENT_BYTES, Math.max(LEAST_SEGMENT_BYTES, this.bytesFrom(0) / 8));
    const last = this.#segments.at(-1);
    const [number, at] = last && last[1] < limit ? last : [(last?.[0] ?? 0) + 1, 0];
    if (at + records.length > SPAN) throw new Error(`a row of ${records.length} bytes is too large`);
    const file = this.#file(number, constants.O_CREAT);
    for (let done = 0; done < records.length;) done += writeSync(file, records, done, records.length - done, at + done);
    this.#segments = [...(at ? this.#segments.slice(0, -1) : this.#segments), [number, at + records.length]];
    return number * SPAN + at;
  }

  /** A buffer that starts with the record, good until the next read. A wrong guess of the length costs a second call. */
  read(offset: number, likelyLength = 1024): Buffer {
    const [number, at] = [Math.floor(offset / SPAN), offset % SPAN];
    if (lent.length < likelyLength) lent = Buffer.allocUnsafeSlow(likelyLength);
    const bytes = readSync(this.#file(number), lent, 0, likelyLength, at);
    if (isSound(lent, 0, bytes)) return lent;
    const isLonger = bytes === likelyLength && lengthOf(lent) > bytes && lengthOf(lent) < SPAN;
    if (isLonger || likelyLength < KEY) return this.read(offset, isLonger ? lengthOf(lent) : KEY);
    throw this.#damage(number, `the record at byte ${at} fails its checksum`);
  }

  /** Calls back for every record from this offset on, replaced ones too. */
  forEachFrom(offset: number, visit: (bytes: Buffer, at: number, offset: number) => void): void {
    for (const [number, size] of this.#segments) {
      const start = Math.max(0, offset - number * SPAN);
      const bytes = Buffer.allocUnsafe(Math.max(0, size - start));
      const end = readSync(this.#file(number), bytes, 0, bytes.length, start);
      for (let at = 0; at < bytes.length; at += lengthOf(bytes, at)) {
        if (!isSound(bytes, at, end)) throw this.#damage(number, `the record at byte ${start + at} fails its checksum`);
        visit(bytes, at, number * SPAN + start + at);
      }
    }
  }

  #file(number: number, flags = 0): number {
    let file = this.#files.get(number);
    if (file === undefined) {
      file = openSync(
        segmentPath(this.stem, number),
        flags | (this.isReadOnly ? constants.O_RDONLY : constants.O_RDWR),
      );
      this.#files.set(number, file);
    }
    return file;
  }

  #damage(number: number, detail: string): FreshetError {
    return new FreshetError(`the store's file ${segmentPath(this.stem, number)} is damaged: ${detail}`);
  }
}
