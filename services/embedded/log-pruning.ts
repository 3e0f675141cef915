import { totals } from '../../jobs/log-import/tables.js';
import type { LoggedRejection } from '../../schema/event.js';
import type { Erasure } from '../../schema/submission.js';
import { namesUser } from '../../schema/event-forms.js';
import { ChangeSet } from './change-set.js';
import { numberKey } from './keys.js';
import { putBlock } from './log-appender.js';
import { newestTime, usersNamed, type LogBlock } from './log-block.js';
import { numbered } from './log-reader.js';
import type { StoreParts } from './store-parts.js';

const readRejection = (bytes: Buffer) => JSON.parse(bytes.toString()) as LoggedRejection;

/** Has the jobs forget these users, and takes out of the log and the rejected input all that came before. */
export async function removeFromLog({ engine, facts, log, files }: StoreParts, userIds: string[]): Promise<void> {
  const end = await engine.turns.run(() => {
    const notices = userIds.map((userId): Erasure => ({ kind: 'erasure', userId, time: Date.now() }));
    engine.applyLoaded({ events: [], notices, arrivedAt: Date.now() }, facts);
    return engine.sealLog();
  });
  for (const userId of userIds) {
    const changes = new ChangeSet();
    for await (const [number, block] of log.blocks({ userId })) {
      if (number < end) putBlock(changes, number, without(block, userId));
    }
    await engine.writer.write(changes);
  }
  const changes = new ChangeSet();
  for await (const [number, bytes] of numbered(files.databases.rejections, 0)) {
    const rejection = readRejection(bytes);
    if (userIds.some((userId) => namesUser(rejection, userId))) changes.put('rejections', numberKey(number), undefined);
  }
  await engine.writer.write(changes);
}

function without({ events, notices }: LogBlock, userId: string): LogBlock {
  const others = (some: LogBlock['events']) => some.filter((event) => event.userId !== userId);
  return {
    events: others(events),
    notices: notices
      .filter(([, notice]) => !usersNamed(notice).includes(userId))
      .map(([after, notice]) => [others(events.slice(0, after)).length, notice]),
  };
}

/** Drops the log blocks that lie wholly before `retainLog` of stream time, and input rejected before `retainRejections`. */
export async function dropExpired({ engine, files, config }: StoreParts): Promise<void> {
  await engine.turns.run(() => engine.checkpoint());
  const { openBlock } = engine;
  const changes = new ChangeSet();
  if (config.retainLog) {
    const oldestKept = (engine.rows.get(totals, 0).streamTime ?? 0) - config.retainLog.ms;
    for await (const [number, summary] of numbered(files.databases['con-index'], 0)) {
      if (number < openBlock && newestTime(summary) < oldestKept)
        putBlock(changes, number, { events: [], notices: [] });
    }
  }
  if (config.retainRejections) {
    const oldestKept = Date.now() - config.retainRejections.ms;
    for await (const [number, bytes] of numbered(files.databases.rejections, 0)) {
      if (readRejection(bytes).arrivedAt >= oldestKept) break;
      changes.put('rejections', numberKey(number), undefined);
    }
  }
  await engine.writer.write(changes);
}
