import type { Action } from '../../schema/actions.js';
import { Calendar } from '../../schema/calendar.js';
import type { Config } from '../../schema/config/index.js';
import type { Rows } from '../rows/rows.js';
import { lowerBound } from '../rows/sorted.js';
import { revenueOf, sumsAt, type Sums } from '../rows/sums.js';
import type { BriefEvent, Job, JobEvent } from '../job.js';
import { Changes, mapAt } from './changes.js';
import { forEachValue } from './fields.js';
import { countOrder } from './orders.js';
import { ACTIVITY_WIDTH, DID, DID_RANGE, QUARTER_MS, TOTAL, userActivity } from './tables.js';
import { recountUser } from './users.js';

/** Totals, breakdowns and distinct users by local day. An erased user's part in them stays, as anonymous counts. */
export const analyticsJob: Job = {
  name: 'analytics',
  partitionBy: 'user',

  onEvents(events, rows, config) {
    const changes = new Changes(Calendar.of(config.timeZone));
    countActivity(events, changes, config);
    changes.store(rows);
  },

  onEventsByKey(events, rows, config) {
    const changes = new Changes(Calendar.of(config.timeZone));
    countUsers(events, changes, rows, config);
    changes.store(rows);
  },

  onControl({ kind, userId }, rows) {
    if (kind === 'erasure') rows.remove(userActivity, userId);
  },
};

function countActivity(events: readonly JobEvent[], changes: Changes, { breakdownFields }: Config): void {
  let open: { quarter: number; totals: Sums; fields: Map<string, Map<string, Sums>> } | undefined;
  for (const event of events) {
    const quarter = Math.floor(event.time / QUARTER_MS);
    if (open?.quarter !== quarter) {
      const day = changes.dayOf(quarter);
      open = { quarter, totals: day.totalsAt(quarter), fields: day.fieldsAt(event.time) };
    }
    const { totals, fields } = open;
    addEvent(totals, event);
    if (event.action === 'refund') totals[TOTAL.refunds]! -= revenueOf(event);
    forEachValue(event, breakdownFields, (field, value) => {
      addEvent(sumsAt(mapAt(fields, field), value, ACTIVITY_WIDTH), event);
    });
  }
}

function addEvent(sums: Sums, event: JobEvent): void {
  sums[TOTAL.events]!++;
  if (event.action === 'view') sums[TOTAL.pv]!++;
  else if (event.action === 'cart') sums[TOTAL.carts]!++;
  else {
    if (event.action === 'buy') sums[TOTAL.purchases]!++;
    sums[TOTAL.revenue]! += revenueOf(event);
  }
}

const bitsOf = (action: Action) =>
  DID.anything | (action === 'view' ? DID.view : action === 'cart' ? DID.cart : action === 'buy' ? DID.buy : 0);

function countUsers(events: readonly BriefEvent[], changes: Changes, rows: Rows, { churnAfter }: Config): void {
  const daysBefore = new Map<string, number[]>();
  for (const event of events) {
    const { userId, action, time } = event;
    if (action === 'buy') countOrder(changes, rows.edit(userActivity, userId), event);

    const quarter = Math.floor(time / QUARTER_MS);
    const { start, end } = changes.dayOf(quarter);
    const [days] = rows.get(userActivity, userId);
    const place = lowerBound(days, (start / QUARTER_MS) * DID_RANGE);
    const old = place < days.length && days[place]! < (end / QUARTER_MS) * DID_RANGE ? days[place]! : undefined;
    const firstQuarter = old === undefined ? quarter : Math.min(quarter, Math.floor(old / DID_RANGE));
    const entry = firstQuarter * DID_RANGE + (bitsOf(action) | ((old ?? 0) % DID_RANGE));
    if (entry === old) continue;
    if (!daysBefore.has(userId)) daysBefore.set(userId, [...days]);
    rows.edit(userActivity, userId)[0].splice(place, old === undefined ? 0 : 1, entry);
  }
  for (const [userId, before] of daysBefore) {
    recountUser(changes, before, rows.get(userActivity, userId)[0], churnAfter.ms);
  }
}
