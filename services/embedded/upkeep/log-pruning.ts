import { totals } from '../../../jobs/log-import/tables.js';
import { namesUser } from '../../../schema/event-forms.js';
import type { ShopEvent } from '../../../schema/event.js';
import { isControl, type ControlRecord, type Erasure } from '../../../schema/submission.js';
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
    const isTheirs = (item: ShopEvent | ControlRecord) =>
      isControl(item) ? usersNamed(item).includes(userId) : item.userId === userId;
    for await (const [number, block] of log.blocks({ userId })) {
      if (number < end) engine.log.putBlock(number, without(block, isTheirs));
    }
  }
  for await (const [number, rejection] of log.entries('rejections', readRejection)) {
    if (userIds.some((userId) => namesUser(rejection, userId))) engine.log.put('rejections', number, undefined);
  }
  await engine.checkpoint();
}

/** The control records that stay keep their places among the events. */
export function without({ events, controls }: LogBlock, goes: (item: ShopEvent | ControlRecord) => boolean): LogBlock {
  const kept: LogBlock['events'] = [];
  const keptBefore = [0];
  for (const event of events) keptBefore.push(goes(event) ? kept.length : kept.push(event));
  return {
    events: kept,
    controls: controls.filter(([, control]) => !goes(control)).map(([after, control]) => [keptBefore[after]!, control]),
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
