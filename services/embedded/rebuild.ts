import { setImmediate as nextTurn } from 'node:timers/promises';
import { totals } from '../../jobs/log-import/tables.js';
import type { Submission } from '../../schema/submission.js';
import { MINUTE_MS } from '../../schema/time.js';
import type { TableSettings } from '../ports/table-settings.js';
import { applyAll } from './apply.js';
import { ChangeSet } from './change-set.js';
import { CatalogueFacts } from './facts.js';
import { cacheOver } from './files.js';
import type { LogBlock } from './log-block.js';
import type { StoreParts } from './store-parts.js';

/** The last stretch is replayed while new events wait, so it is kept to about this many blocks. */
const LAST_STRETCH_BLOCKS = 4;

/**
 * Replays the log into the other side of the tables file while this side serves, then switches sides in one
 * transaction. A rebuild that is cut short leaves only rows that the next one clears. Returns the events replayed.
 */
export async function rebuildTables(
  parts: StoreParts,
  settings: TableSettings,
  signal: AbortSignal,
  onProgress?: (events: number) => void,
): Promise<number> {
  const { engine, log, neighbours } = parts;
  const config = { ...parts.config, ...settings };
  const side = engine.side === 'rows-a' ? 'rows-b' : 'rows-a';
  const rows = cacheOver(parts.files, side, config);
  const facts = new CatalogueFacts(parts.catalogue, config);
  const clearing = new ChangeSet();
  clearing.clear(side);
  await engine.writer.write(clearing);

  let next = 0;
  async function replayUpTo(end: number): Promise<void> {
    for await (const [number, block] of log.blocks({}, next)) {
      if (number >= end) break;
      signal.throwIfAborted();
      applyAll(submissionsOf(block), rows, config, facts);
      onProgress?.(rows.get(totals, 0).events);
      await rows.trim();
      if (rows.needsCheckpoint) await engine.writer.write(await collected());
      await nextTurn();
    }
    next = end;
  }
  async function collected(): Promise<ChangeSet> {
    const changes = new ChangeSet();
    await rows.collect(changes, side);
    return changes;
  }

  do await replayUpTo(await engine.turns.run(() => engine.sealLog()));
  while (engine.openBlock - next > LAST_STRETCH_BLOCKS);
  await engine.writer.write(await collected());

  const switchSides = async () => {
    await engine.endBulkLoad();
    await replayUpTo(await engine.sealLog());
    rows.edit(totals, 0).rejected = engine.rows.get(totals, 0).rejected;
    const changes = await collected();
    engine.putPosition(changes, side, settings);
    const retired = new ChangeSet();
    retired.clear(engine.side);
    // The writer keeps a failed change set and tries it again, so memory follows it from the moment it is handed over.
    const written = engine.writer.write(changes);
    Object.assign(parts.config, settings);
    engine.side = side;
    engine.rows = rows;
    parts.facts.forgetProducts();
    parts.ranking.clear();
    await Promise.all([written, engine.writer.write(retired)]);
  };
  await neighbours.turns.run(() => engine.turns.run(switchSides));
  return rows.get(totals, 0).events;
}

/** The block's events and notices in their order, the events grouped by the minute they arrived in. */
function submissionsOf({ events, notices }: LogBlock): Submission[] {
  const submissions: Submission[] = [];
  const minuteOf = (time: number) => Math.floor(time / MINUTE_MS);
  let noticed = 0;
  for (let place = 0; place <= events.length; place++) {
    for (; notices[noticed]?.[0] === place; noticed++) {
      const notice = notices[noticed]![1];
      submissions.push({ events: [], notices: [notice], arrivedAt: notice.time });
    }
    const event = events[place];
    if (!event) break;
    const last = submissions.at(-1);
    if (last && !last.notices && minuteOf(last.arrivedAt) === minuteOf(event.arrivedAt)) last.events.push(event);
    else submissions.push({ events: [event], arrivedAt: event.arrivedAt });
  }
  return submissions;
}
