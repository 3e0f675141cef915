import { totals } from '../../../jobs/log-import/tables.js';
import { namesUser } from '../../../schema/event-forms.js';
import type { Erasure } from '../../../schema/submission.js';
import { newestTime, usersNamed, type LogBlock } from '../event-log/block.js';
import { readRejection } from '../event-log/log-reader.js';
import type { StoreParts } from './store-parts.js';

/** Has the jobs forget these users, and takes out of the log and the rejected input all that came before. */
export async function removeFromLog({ engine, intake, log }: StoreParts, userIds: string[]): Promise<void> {
  await intake.settle();
  const controls = userIds.map((userId): Erasure => ({ kind: 'erasure', userId, time: Date.now() }));
  await intake.load({ events: [], controls, arrivedAt: Date.now() });
  const end = engine.log.seal();
  for (const userId of userIds) {
    for await (const [number, block] of log.blocks({ userId })) {
      if (number < end) engine.log.putBlock(number, without(block, userId));
    }
  }
  for await (const [number, rejection] of log.entries('rejections', readRejection)) {
    if (userIds.some((userId) => namesUser(rejection, userId))) engine.log.put('rejections', number, undefined);
  }
  await engine.checkpoint();
}

function without({ events, controls }: LogBlock, userId: string): LogBlock {
  const others = (some: LogBlock['events']) => some.filter((event) => event.userId !== userId);
  return {
    events: others(events),
    controls: controls
      .filter(([, control]) => !usersNamed(control).includes(userId))
      .map(([after, control]) => [others(events.slice(0, after)).length, control]),
  };
}

/** Drops the log blocks that lie wholly before `retainLog` of stream time, and input rejected before `retainRejections`. */
export async function dropExpired({ engine, log, config }: StoreParts): Promise<void> {
  const { openBlock } = engine.log;
  if (config.retainLog) {
    const oldestKept = (engine.rows.get(totals, 0).streamTime ?? 0) - config.retainLog.ms;
    for await (const [number, newest] of log.entries('summaries', newestTime)) {
      if (number < openBlock && newest < oldestKept) engine.log.putBlock(number, { events: [], controls: [] });
    }
  }
  if (config.retainRejections) {
    const oldestKept = Date.now() - config.retainRejections.ms;
    for await (const [number, { arrivedAt }] of log.entries('rejections', readRejection)) {
      if (arrivedAt >= oldestKept) break;
      engine.log.put('rejections', number, undefined);
    }
  }
  await engine.checkpoint();
}
