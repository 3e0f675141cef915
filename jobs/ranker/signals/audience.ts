import { splitTag } from '../../../schema/tags.js';
import { audienceLifts, lookUpTrends } from '../retrieval/trend-counts.js';
import type { Signal } from './signal.js';

/** How much more the product is chosen by users of this sex and age than by others. */
export const audience: Signal = {
  name: 'audience',
  label: { en: 'Sex and age of its audience', zh: '人群的性别和年龄' },
  scale: 4,
  prior: 1,
  measure: (shortlist) => shortlist.once(lookUpTrends).audienceLift,
  explain({ shortlist: { query }, product }) {
    const lifts = audienceLifts(query, product);
    const highest = Math.max(...lifts);
    return highest > 1 ? { kind: 'demographic', ...splitTag(query.audience[lifts.indexOf(highest)]!) } : undefined;
  },
};
