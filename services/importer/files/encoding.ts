import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { FreshetError, quote } from '../../../schema/errors.js';
import { Doubt } from '../faults.js';
import { headOf, type Bytes } from './bytes.js';

const EVIDENCE_BYTES = 64 * 1024;

const MARKS: [encoding: string, hex: string][] = [
  ['utf-8', 'efbbbf'],
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
  ['gb18030', '84319533'],
];

/**
 * A file's text. ASCII reads the same in UTF-8 and every code page, so the encoding is worked out only when other
 * bytes turn up, however late that is, and then from all over the file.
 */
export class FileText {
  private constructor(
    private readonly bytes: Bytes,
    public encoding: string | undefined,
  ) {}

  static async open(bytes: Bytes, given: string | undefined): Promise<FileText> {
    if (given) await decoderOf(given);
    const head = await headOf(bytes, 4096);
    const marked = MARKS.find(([, hex]) => head.toString('hex', 0, 4).startsWith(hex))?.[0];
    return new FileText(bytes, marked ?? given ?? unmarkedUtf16(head.subarray(0, 4096)));
  }

  async *chunks(onShare?: (share: number) => void): AsyncGenerator<string> {
    let decoder = this.encoding ? await decoderOf(this.encoding) : undefined;
    for await (const chunk of this.bytes(onShare)) {
      if (!decoder && !isAscii(chunk)) decoder = await decoderOf((this.encoding ??= await guessEncoding(this.bytes)));
      yield decoder ? decoder.write(chunk) : chunk.toString('latin1');
    }
    yield decoder?.end() ?? '';
  }
}

async function decoderOf(encoding: string): Promise<{ write(chunk: Buffer): string; end(): string | undefined }> {
  if (encoding === 'utf-8') return new StringDecoder('utf8');
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(encoding)) return iconv.getDecoder(encoding);
  throw new Doubt(`--encoding: ${quote(encoding)} is unknown; use a name such as utf-8, gbk or cp1252`, 'encoding');
}

/** Separators, digits and line ends have a zero high byte in UTF-16, and no other text has zeros. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const zeros = [0, 0];
  head.forEach((byte, at) => byte === 0 && zeros[at % 2]!++);
  const [even, odd] = zeros as [number, number];
  if (odd > head.length / 8 && even < odd / 8) return 'utf-16le';
  if (even > head.length / 8 && odd < even / 8) return 'utf-16be';
  const controls = head.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  if (controls > 2 + head.length / 50) throw new FreshetError('it is not CSV, TSV, JSON, JSON Lines or xlsx');
  return undefined;
}

/** The fields that hold other bytes than ASCII, one a line. No encoding in question uses these ends within a letter. */
async function evidenceOf(bytes: Bytes): Promise<Buffer> {
  let evidence = '';
  let rest = '';
  for await (const chunk of bytes()) {
    if (!rest && isAscii(chunk)) continue;
    const fields = (rest + chunk.toString('latin1')).split(/[\n\r\t,;"]/);
    rest = fields.pop()!;
    for (const field of fields) if (/[\x80-\xff]/.test(field)) evidence += `${field}\n`;
    if (evidence.length + rest.length > EVIDENCE_BYTES) break;
  }
  return Buffer.from(evidence + rest, 'latin1');
}

const count = (text: string, pattern: RegExp) => text.match(pattern)?.length ?? 0;

async function guessEncoding(bytes: Bytes): Promise<string> {
  const evidence = await evidenceOf(bytes);
  // A file may end in the middle of a letter, and a few damaged bytes cost only their own rows.
  const asUtf8 = new StringDecoder('utf8').write(evidence);
  if (count(asUtf8, /\uFFFD/g) * 10 <= count(asUtf8, /[\u0080-\uFFFC]/g)) return 'utf-8';

  const raw = evidence.toString('latin1');
  const high = count(raw, /[\x80-\xff]/g);
  const { default: chardet } = await import('chardet');
  const likeliest = chardet.analyse(evidence)[0];
  const isOtherAsian = likeliest && likeliest.confidence > 50 && /^(EUC|Big5|Shift)/.test(likeliest.name);

  // Chinese is mostly GB 2312's punctuation and commonest 3,755 characters, two high bytes each.
  const pairs = raw.match(/[\x81-\xfe][\x30-\xfe]/g) ?? [];
  const chinese = 2 * pairs.filter((pair) => /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/.test(pair)).length;
  // Western text has its accents and signs alone or in pairs, and the accents within words.
  const strange = /[\x80-\xff]{3,}|[\x81\x8d\x8f\x90\x9d]|[a-z][\xa3\xa5\xaf\xb1\xb3\xb9\xbc-\xbf][a-z]/gi;
  const western = high - (raw.match(strange) ?? []).reduce((sum, run) => sum + Math.max(run.length, 8), 0);
  const inWords = 2 * count(raw, /[a-z][\xc0-\xff]{2}[a-z]/gi);

  if (chinese >= 0.75 * high && inWords < high / 2 && !isOtherAsian) return 'gb18030';
  if (western >= 0.8 * high) return 'windows-1252';
  const guess = likeliest?.name.toLowerCase() ?? 'gbk';
  throw new Doubt(
    `it is not in UTF-8, GBK or Windows-1252: name its encoding, perhaps --encoding ${guess}`,
    'encoding',
  );
}
