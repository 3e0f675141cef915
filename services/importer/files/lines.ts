import { MAX_RECORD_CHARACTERS } from '../limits.js';

/**
 * The lines of a text, in batches, whether they end in LF, CRLF or CR. The last batch holds only what follows the last
 * line end, which is empty in most files. A line over the limit is cut, but stays over the limit.
 */
export async function* linesOf(chunks: AsyncIterable<string>): AsyncGenerator<{ lines: string[]; isLast: boolean }> {
  let rest = '';
  let endedInReturn = false;
  for await (let chunk of chunks) {
    if (!chunk) continue;
    const skipsFeed = endedInReturn && chunk.startsWith('\n');
    endedInReturn = chunk.endsWith('\r');
    if (skipsFeed) chunk = chunk.slice(1);
    const lines = chunk.includes('\r') ? chunk.split(/\r\n?|\n/) : chunk.split('\n');
    lines[0] = rest.length > MAX_RECORD_CHARACTERS ? rest : rest + lines[0];
    rest = lines.pop()!;
    if (lines.length) yield { lines, isLast: false };
  }
  // DOS programs end a file with Ctrl-Z.
  yield { lines: [rest === '\x1a' ? '' : rest], isLast: true };
}

/** Files that were joined end to end have a byte-order mark at the start of each part. */
export const withoutMark = (line: string): string => (line.charCodeAt(0) === 0xfeff ? line.slice(1) : line);
