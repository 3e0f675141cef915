import { isUtf8 } from 'node:buffer';

/** A whole letter of UTF-8, or else one byte that is a letter in Latin-1 and Windows-1252. */
const LETTER =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\xa3\xc0-\xfd])(?![\x80-\xbf])/g;

/** Decodes UTF-8, and reads a stray accent that another program left in it as the Latin-1 letter that it was. */
export class Utf8Decoder {
  /** The start of a letter that the last chunk ended in. */
  #held: Buffer = Buffer.alloc(0);

  write(chunk: Buffer): string {
    const bytes = this.#held.length ? Buffer.concat([this.#held, chunk]) : chunk;
    let lead = bytes.length - 1;
    while (lead > bytes.length - 3 && (bytes[lead]! & 0xc0) === 0x80) lead--;
    const needed = bytes[lead]! >= 0xf0 ? 4 : bytes[lead]! >= 0xe0 ? 3 : bytes[lead]! >= 0xc0 ? 2 : 0;
    const end = bytes.length - lead < needed ? lead : bytes.length;
    this.#held = bytes.subarray(end);

    const whole = bytes.subarray(0, end);
    if (isUtf8(whole)) return whole.toString();
    const mend = (letter: string, stray?: string) => (stray ? Buffer.from(stray).toString('latin1') : letter);
    return Buffer.from(whole.toString('latin1').replace(LETTER, mend), 'latin1').toString();
  }

  end(): string {
    return this.#held.toString();
  }
}
