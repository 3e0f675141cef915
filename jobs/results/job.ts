import { Calendar } from '../../schema/calendar.js';
import { hashText } from '../../schema/id.js';
import { lengthOf, readLabel, type ListLabel } from '../../schema/recommendation-id.js';
import type { Impression } from '../../schema/submission.js';
import type { Rows } from '../rows/rows.js';
import { insertSorted } from '../rows/sorted.js';
import { revenueOf } from '../rows/sums.js';
import type { Job } from '../job.js';
import { ResultChanges } from './changes.js';
import { Attributor, forget, personOf, type Additions } from './attribution.js';
import { IMPRESSION_AGE_MS, shownExpiry, shownProducts, spotOf, type Exposure } from './tables.js';

const MOST_EXPIRED_AT_ONCE = 256;

/**
 * Impressions, clicks and credited purchases, and the outcomes of A/B tests. It has one partition, because a visitor's
 * click and the purchase after they sign in come under different ids. Signatures were checked by the API.
 */
export const resultsJob: Job = {
  name: 'results',
  partitionBy: 'none',

  onEvents(events, rows, config) {
    const changes = new ResultChanges(Calendar.of(config.timeZone));
    const byPerson = new Map<string, Additions>();
    const additionsFor = (userId: string) => {
      const personId = personOf(rows, userId);
      if (!byPerson.has(personId)) byPerson.set(personId, { entries: [], exposures: [] });
      return byPerson.get(personId)!;
    };

    for (const event of events) {
      const { userId, productId, action, time, recommendationId } = event;
      if (action === 'buy' || action === 'refund') {
        additionsFor(userId).entries.push([time, productId, action === 'buy' ? 'b' : 'r', revenueOf(event)]);
      }
      const label = action === 'view' && recommendationId ? readLabel(recommendationId) : undefined;
      if (!label) continue;
      const spot = spotOf(label.strategy, label.placement);
      const { entries, exposures } = additionsFor(userId);
      changes.add(time, spot, 'clicks', 1);
      entries.push(label.experiment ? [time, productId, 'c', spot, label.experiment] : [time, productId, 'c', spot]);
      exposures.push(...exposureTo(label, time));
    }

    const attributor = new Attributor(rows, config, changes);
    for (const [personId, additions] of byPerson) attributor.add(personId, additions);
    changes.store(rows);
  },

  onControl(control, rows, config) {
    const changes = new ResultChanges(Calendar.of(config.timeZone));
    const attributor = new Attributor(rows, config, changes);
    if (control.kind === 'impression') countImpression(control, rows, attributor, changes);
    else if (control.kind === 'alias') attributor.tie(control.visitorId, control.userId);
    else if (control.kind === 'erasure') forget(rows, control.userId);
    changes.store(rows);
  },
};

const exposureTo = ({ experiment, arm }: ListLabel, time: number): Exposure[] =>
  experiment && arm ? [[experiment, arm, time]] : [];

/** Each product of a list counts once. What was shown is remembered for longer than the API takes impressions. */
function countImpression(impression: Impression, rows: Rows, attributor: Attributor, changes: ResultChanges): void {
  const { userId, recommendationId, productIds, time } = impression;
  const label = readLabel(recommendationId);
  if (!label || productIds.length === 0) return;
  const list = hashText(recommendationId);
  const shown = rows.edit(shownProducts, list);
  if (shown.length === 0) shownExpiry.push(rows, String(list), label.servedAt);
  const fresh = productIds.filter(
    (productId) => shown.length < lengthOf(label) && insertSorted(shown, hashText(productId) % 2 ** 32) >= 0,
  );
  changes.add(time, spotOf(label.strategy, label.placement), 'impressions', fresh.length);

  const exposures = exposureTo(label, time);
  if (userId && exposures.length) attributor.add(personOf(rows, userId), { entries: [], exposures });

  const expired = shownExpiry.takeUntil(rows, label.servedAt - 1.5 * IMPRESSION_AGE_MS, MOST_EXPIRED_AT_ONCE);
  for (const key of expired) rows.remove(shownProducts, Number(key));
}
