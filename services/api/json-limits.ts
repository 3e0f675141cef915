import { PayloadTooLargeException } from '@nestjs/common';
import { MAX_JSON_VALUES } from './limits.js';

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\,[]{}');

/** Refuses JSON that is nested too deep or has too many values, without building any of it. It need not be valid. */
export function checkJsonLimits(bytes: Buffer, mostDepth: number, mostValues = MAX_JSON_VALUES): void {
  if (bytes.length <= Math.min(mostDepth, mostValues)) return;
  let depth = 0;
  let values = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      // Text holds no raw line break, so one broken line of NDJSON cannot hide the next.
      for (at++; at < bytes.length && bytes[at] !== QUOTE && bytes[at] !== 0x0a; at++)
        if (bytes[at] === BACKSLASH && bytes[at + 1] !== 0x0a) at++;
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      values++;
      if (++depth > mostDepth) throw new PayloadTooLargeException(`the body is nested over ${mostDepth} levels deep`);
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
    else if (byte === COMMA) values++;
  }
  if (values > mostValues)
    throw new PayloadTooLargeException(`the body holds over ${mostValues} values: send it in parts`);
}
