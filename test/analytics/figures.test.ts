import { beforeAll, describe, expect, it } from 'vitest';
import { dailyResults } from '../../services/analytics/results.js';
import { experimentReportOf } from '../../services/analytics/experiment-report.js';
import { IdSigner } from '../../services/attribution/signing.js';
import { compareArms, COMPARISONS } from './comparisons.js';
import { deliveries, makeHistory, SETTINGS } from './history.js';
import { Obvious } from './obvious.js';
import { startPartitions } from './partitions.js';

const signer = new IdSigner('secret');
const test = { id: 't', metric: 'conversion', arms: ['A', 'B'].map((name) => ({ name, weight: 1 })) };

describe.each([
  { timeZone: 'America/New_York', partitions: 3, largestBatch: 1 },
  { timeZone: 'America/Havana', partitions: 1, largestBatch: 2000 },
  { timeZone: 'Asia/Kathmandu', partitions: 2, largestBatch: 40 },
])('in $timeZone, with $partitions partitions and batches up to $largestBatch', ({ timeZone, ...cuts }) => {
  let shop, obvious;

  beforeAll(() => {
    const history = makeHistory(timeZone, (label) => signer.sign(label), test.id);
    obvious = new Obvious(history, timeZone);
    shop = startPartitions({ ...SETTINGS, timeZone }, cuts.partitions);
    deliveries(history, timeZone, cuts.largestBatch).forEach(({ kind, items }, i) => {
      shop.submit(kind === 'event' ? { events: items } : { controls: items.map((item) => ({ kind, ...item })) });
      if (i % 500 === 3) shop.restart();
    });
  });

  it('has a history in which every figure occurs', () => {
    const all = [0, obvious.streamTime];
    const figures = { ...obvious.headline(...all), ...obvious.users(...all), ...obvious.results(...all), returning: 1 };
    expect(Object.entries(figures).filter(([, figure]) => !figure)).toEqual([['estimated', 0]]);
    const acrossSignIn = (event) => (obvious.creditedClick(event)?.userId ?? event.userId) !== event.userId;
    expect(obvious.events.some((event) => event.action === 'buy' && acrossSignIn(event))).toBe(true);
  });

  it.each(Object.keys(COMPARISONS))('%s', (name) =>
    COMPARISONS[name]((report, query) => shop.reports[report](query), obvious),
  );

  it("the arms' users and means", () => compareArms(experimentReportOf(shop.rows, test), obvious));

  it('the results of each day, for export', async () => {
    let clicks = 0;
    for await (const { start, strategy, placement, ...figures } of dailyResults(shop.stores, shop.config)) {
      const day = Date.parse(start);
      const isSpot = (label) => label.strategy === strategy && (label.placement ?? null) === placement;
      expect(figures).toEqual(obvious.results(day, obvious.addDays(day, 1), isSpot));
      clicks += figures.clicks;
    }
    expect(clicks).toBe(obvious.results(0, Infinity).clicks);
  });
});
