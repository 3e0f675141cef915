import { Calendar } from '../../schema/calendar.js';
import type { Config } from '../../schema/config/index.js';
import { hashText } from '../../schema/id.js';
import { lengthOf, readLabel, type ListLabel } from '../../schema/recommendation-id.js';
import type { Impression } from '../../schema/submission.js';
import { isGuest, VIA_DISCOUNTED } from '../../schema/via.js';
import type { Rows } from '../rows/rows.js';
import { insertSorted } from '../rows/sorted.js';
import { articleOf, type Job } from '../job.js';
import type { Send } from '../messages.js';
import { ResultChanges } from './changes.js';
import { Attributor, forget, noAdditions, personOf, type Additions } from './attribution.js';
import { tradeOf } from './open-refunds.js';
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
    // No open refund depends on a click, so nothing is sent.
    attributing(
      rows,
      config,
      () => undefined,
      (additionsFor, changes) => {
        for (const event of events) {
          const { userId, action, time, recommendationId } = event;
          const label = action === 'view' && recommendationId ? readLabel(recommendationId) : undefined;
          if (!label) continue;
          const [articleId, spot] = [articleOf(event), spotOf(label.strategy, label.placement)];
          const { entries, exposures } = additionsFor(userId);
          changes.add(time, spot, 'clicks', 1);
          entries.push([
            label.experiment ? [time, articleId, 'c', spot, label.experiment] : [time, articleId, 'c', spot],
            1,
          ]);
          if (event.via !== VIA_DISCOUNTED) exposures.push(...exposureTo(label, time));
        }
      },
    );
  },

  onMessages(messages, rows, config, send) {
    attributing(rows, config, send, (additionsFor) => {
      for (const { key, body } of messages) {
        // A guest has clicked nothing, and has no other order.
        if (body.type !== 'sale' || (isGuest(key) && !body.sale.open)) continue;
        if (body.sale.open) additionsFor(key).openRefunds.push([body.sale, body.sign]);
        else additionsFor(key).entries.push([tradeOf(body.sale), body.sign]);
      }
    });
  },

  onControl(control, rows, config, send) {
    if (control.kind === 'erasure') {
      for (const key of forget(rows, control.userId))
        send({ to: 'analytics', key, time: control.time, body: { type: 'tie' } });
    }
    if (control.kind !== 'impression' && control.kind !== 'alias') return;
    attributing(rows, config, send, (additionsFor, changes, attributor) => {
      if (control.kind === 'alias') return attributor.tie(control.visitorId, control.userId);
      const exposures = countImpression(control, rows, changes);
      if (control.userId && exposures.length && !control.isDiscounted)
        additionsFor(control.userId).exposures = exposures;
    });
  },
};

type Work = (additionsFor: (userId: string) => Additions, changes: ResultChanges, attributor: Attributor) => void;

/** Gathers what the work adds by person, so that each one's figures are counted anew just once. */
function attributing(rows: Rows, config: Config, send: Send, work: Work): void {
  const changes = new ResultChanges(Calendar.of(config.timeZone));
  const attributor = new Attributor(rows, config, changes, send);
  const byPerson = new Map<string, Additions>();
  function additionsFor(userId: string): Additions {
    const personId = personOf(rows, userId);
    if (!byPerson.has(personId)) byPerson.set(personId, noAdditions());
    return byPerson.get(personId)!;
  }
  work(additionsFor, changes, attributor);
  for (const [personId, additions] of byPerson) attributor.add(personId, additions);
  changes.store(rows);
}

const exposureTo = ({ experiment, arm }: ListLabel, time: number): Exposure[] =>
  experiment && arm ? [[experiment, arm, time]] : [];

/** Each product of a list counts once. What was shown is remembered for longer than the API takes impressions. */
function countImpression(impression: Impression, rows: Rows, changes: ResultChanges): Exposure[] {
  const { recommendationId, productIds, time } = impression;
  const label = readLabel(recommendationId);
  if (!label || productIds.length === 0) return [];
  const list = hashText(recommendationId);
  const shown = rows.edit(shownProducts, list);
  if (shown.length === 0) shownExpiry.push(rows, String(list), label.servedAt);
  const fresh = productIds.filter(
    (productId) => shown.length < lengthOf(label) && insertSorted(shown, hashText(productId) % 2 ** 32) >= 0,
  );
  changes.add(time, spotOf(label.strategy, label.placement), 'impressions', fresh.length);

  const expired = shownExpiry.takeUntil(rows, label.servedAt - 1.5 * IMPRESSION_AGE_MS, MOST_EXPIRED_AT_ONCE);
  for (const key of expired) rows.remove(shownProducts, Number(key));
  return exposureTo(label, time);
}
