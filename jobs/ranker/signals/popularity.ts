import { lookUpTrends } from '../retrieval/trend-counts.js';
import { AGAIN, BOUGHT, DAY, EVER, HOURS, MINUTES, MONTH, OPENING, WEEK } from '../state/trends.js';
import type { Signal } from './signal.js';

/** Below this, a decayed count is what is left of events long past, and is no trend. */
const LIVE_TREND = 0.25;

const popular = (name: string, count: number, prior: number, label: Signal['label']): Signal => ({
  name,
  label,
  scale: 1,
  prior,
  isPopularity: true,
  measure: (shortlist) => shortlist.once(lookUpTrends).counts[count]!,
  explain: () => ({ kind: 'popular' }),
});

const trending: typeof popular = (...definition) => ({
  ...popular(...definition),
  explain: ({ value }) => (value >= LIVE_TREND ? { kind: 'trending' } : undefined),
});

/** Each is one of a product's decayed counts. */
export const popularitySignals: Signal[] = [
  trending('trend-30m', MINUTES, 0.15, { en: 'Trend over half an hour', zh: '半小时趋势' }),
  trending('trend-4h', HOURS, 0.15, { en: 'Trend over hours', zh: '数小时趋势' }),
  trending('trend-1d', DAY, 0.2, { en: 'Trend over a day', zh: '一日趋势' }),
  trending('trend-7d', WEEK, 0.15, { en: 'Trend over a week', zh: '一周趋势' }),
  popular('trend-45d', MONTH, 0.02, { en: 'Trend over a season', zh: '一季趋势' }),
  popular('all-time', EVER, 0.02, { en: 'All-time popularity', zh: '累计热度' }),
  popular('opens-visits', OPENING, 0.02, { en: 'Often first in a visit', zh: '常是访问的第一件商品' }),
  popular('best-selling', BOUGHT, 0.05, { en: 'Best-selling', zh: '畅销程度' }),
  popular('returned-to', AGAIN, 0, { en: 'Shoppers come back to it', zh: '顾客会再次选择' }),
];
