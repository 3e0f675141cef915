import { isOfImport } from '../../../schema/via.js';
import { isFromImport } from '../../../schema/submission.js';
import { readRejection } from '../event-log/log-reader.js';
import { without } from './log-pruning.js';
import type { StoreParts } from './store-parts.js';

/** Takes an import's events, restatements and rejected rows out of the log. Returns the number of rejected rows. */
export async function removeImportFromLog({ engine, intake, log }: StoreParts, importId: string): Promise<number> {
  await intake.settle();
  const end = engine.log.seal();
  for await (const [number, block] of log.blocks({})) {
    if (number >= end) break;
    const rest = without(block, (item) => isFromImport(item, importId));
    if (rest.events.length + rest.controls.length < block.events.length + block.controls.length)
      engine.log.putBlock(number, rest);
  }
  let rejected = 0;
  for await (const [number, rejection] of log.entries('rejections', readRejection)) {
    if (!isOfImport(rejection, importId)) continue;
    engine.log.put('rejections', number, undefined);
    rejected++;
  }
  await engine.checkpoint();
  return rejected;
}
