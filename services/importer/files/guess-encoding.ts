import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { OptionError } from '../faults.js';
import type { Bytes } from './bytes.js';

const EVIDENCE_BYTES = 256 * 1024;

/** The distinct fields that hold other bytes than ASCII. No encoding in question uses these ends within a letter. */
async function evidenceOf(bytes: Bytes): Promise<Buffer> {
  const found = new Set<string>();
  let length = 0;
  let rest = '';
  for await (const chunk of bytes()) {
    if (!/[\x80-\xff]/.test(rest) && isAscii(chunk)) continue;
    const fields = (rest + chunk.toString('latin1')).split(/[\n\r\t,;"]/);
    rest = fields.pop()!;
    for (const field of fields.filter((text) => /[\x80-\xff]/.test(text))) {
      found.add(field);
      length += field.length + 50;
    }
    if (length + rest.length > EVIDENCE_BYTES) break;
  }
  return Buffer.from([...found, rest].join('\n'), 'latin1');
}

const matches = (text: string, pattern: RegExp): string[] => text.match(pattern) ?? [];

/** Chinese is mostly GB 2312's punctuation and its commonest 3,755 characters, two high bytes each. */
function looksChinese(raw: string, highBytes: number): boolean {
  const pairs = matches(raw, /[\x81-\xfe][\x30-\xfe]/g);
  const common = pairs.filter((pair) => /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/.test(pair));
  const withinLatinWords = matches(raw, /[a-z][\xc0-\xff]{2}[a-z]/gi).length;
  const unpaired = matches(raw.replace(/[\x81-\xfe][\x30-\xfe]/g, ''), /[\x80-\xff]/g).length;
  // Korean has the same form, but its syllables end at C8, where a third of Chinese text lies beyond.
  const isKorean = new Set(common).size > 12 && !common.some((pair) => pair.charCodeAt(0) > 0xc8);
  return (
    2 * common.length >= 0.7 * highBytes &&
    withinLatinWords < pairs.length / 2 &&
    unpaired <= pairs.length / 20 &&
    !isKorean
  );
}

/** Western text has its accents and signs alone or in pairs, and no signs within words. */
function looksWestern(raw: string, highBytes: number): boolean {
  const strange = matches(
    raw,
    /[\x80-\xff]{3,}|[\x81\x8d\x8f\x90\x9d]|[a-z][\xa3\xa5\xaf\xb1\xb3\xb9\xbc-\xbf][a-z]/gi,
  );
  return strange.reduce((sum, run) => sum + Math.max(run.length, 8), 0) <= 0.2 * highBytes;
}

/** UTF-8, GBK or Windows-1252, if the file's bytes make likely text in it. Any other encoding must be named. */
export async function guessEncoding(bytes: Bytes): Promise<string> {
  const evidence = await evidenceOf(bytes);
  // A file may end in the middle of a letter, and a few damaged bytes do not make it another encoding.
  const asUtf8 = new StringDecoder('utf8').write(evidence);
  const raw = evidence.toString('latin1');
  const damaged = matches(asUtf8, /\uFFFD/g).length - matches(raw, /\xef\xbf\xbd/g).length;
  if (damaged * 4 <= matches(asUtf8, /[\u0080-\uFFFC]/g).length) return 'utf-8';

  const highBytes = matches(raw, /[\x80-\xff]/g).length;
  // Accents and quotes in UTF-8 beside others that are not: two programs have written to this file.
  const isMixed = /[a-z]\xc3[\x80-\xbf]|\xc3[\x80-\xbf][a-z]|\xe2\x80[\x90-\xa6]/i.test(raw);
  if (!isMixed && looksChinese(raw, highBytes)) return 'gb18030';
  if (looksWestern(isMixed ? asUtf8.replace(/[\u0080-\uFFFC]/g, 'e').replaceAll('\uFFFD', 'é') : raw, highBytes)) {
    return isMixed ? 'utf-8' : 'windows-1252';
  }
  if (looksChinese(raw, highBytes)) return 'gb18030';
  const likeliest = (await import('chardet')).default.detect(evidence)?.toLowerCase() ?? 'gbk';
  throw new OptionError(`its encoding is not clear: name it, perhaps with --encoding ${likeliest}`, 'encoding');
}
