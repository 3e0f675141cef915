import { rmSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { totals } from '../../../jobs/log-import/tables.js';
import { submissionsOf } from '../../../jobs/runner/replay.js';
import type { LoggedEvent } from '../../../schema/event.js';
import type { ControlRecord } from '../../../schema/submission.js';
import { MINUTE_MS } from '../../../schema/time.js';
import { Queue } from '../../platform/turns.js';
import type { RebuildPlan } from '../../ports/table-settings.js';
import { SegmentStore } from '../../storage/segments/segment-store.js';
import { CatalogueEnricher } from '../catalogue/enricher.js';
import { Topology } from '../engine/topology.js';
import type { LogBlock } from '../event-log/block.js';
import { stateFolder } from '../folder/checkpoint.js';
import type { StoreParts } from './store-parts.js';

const MOST_LAG = 100_000;
/** The last stretch is replayed while new events wait, so it is kept to about this many blocks. */
const LAST_STRETCH_BLOCKS = 4;

/**
 * Replays the log into the next generation of the state while this one serves. A checkpoint then switches to it, so a
 * rebuild that is cut short changes nothing. Returns the events replayed.
 */
export async function rebuildTables(
  parts: StoreParts,
  signal: AbortSignal,
  { settings, onProgress, removedRejections = 0 }: RebuildPlan,
): Promise<number> {
  const { engine, log, neighbours, files } = parts;
  const config = { ...parts.config, ...settings };
  const folder = stateFolder(files.folder, engine.position.generation + 1);
  const rebuilt = new Topology(new SegmentStore(folder), files.neighbours, config);
  const enricher = new CatalogueEnricher(parts.catalogue, config);

  let next = 0;
  async function replay(): Promise<void> {
    const end = engine.log.seal();
    for await (const [number, block] of log.blocks({}, next)) {
      if (number >= end) break;
      signal.throwIfAborted();
      if (rebuilt.bulk?.isFull) await rebuilt.catchUp(new Queue());
      await rebuilt.bulk?.thread.caughtUpTo(MOST_LAG);
      await rebuilt.makeRoomToLoad();
      const submissions = submissionsOf(inOrder(block), MINUTE_MS);
      rebuilt.apply(submissions, await enricher.forSubmissions(submissions), false);
      onProgress?.(rebuilt.rows.get(totals, 0).events);
      await nextTurn();
    }
    next = end;
  }
  async function switchOver(): Promise<void> {
    await replay();
    rebuilt.rows.edit(totals, 0).rejected = Math.max(0, engine.rows.get(totals, 0).rejected - removedRejections);
    await rebuilt.flush({ endsBulkLoad: true });
    Object.assign(parts.config, settings);
    parts.enricher.forgetProducts();
    parts.ranking.clear();
    await engine.switchTo(rebuilt);
  }

  try {
    do {
      await replay();
      await rebuilt.catchUp(new Queue());
      await rebuilt.flush({ endsBulkLoad: true });
    } while (engine.log.openBlock - next > LAST_STRETCH_BLOCKS);
    await neighbours.turns.run(() => engine.loads.run(() => engine.turns.run(switchOver)));
  } finally {
    enricher.close();
    if (engine.topology !== rebuilt)
      await rebuilt.close().finally(() => rmSync(folder, { recursive: true, force: true }));
  }
  await engine.checkpoint();
  return rebuilt.rows.get(totals, 0).events;
}

function inOrder({ events, controls }: LogBlock) {
  const logged: (LoggedEvent | ControlRecord)[] = [...events];
  for (const [after, control] of controls.toReversed()) logged.splice(after, 0, control);
  return logged;
}
