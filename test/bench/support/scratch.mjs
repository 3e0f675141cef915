import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 3 })));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

/** A new folder that lasts as long as this process. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'freshet-bench-')));
  return folders.at(-1);
}
