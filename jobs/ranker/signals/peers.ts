import { sumsFor } from '../retrieval/accumulator.js';
import { peerSums, sumPeers } from '../retrieval/peer-scores.js';
import type { Signal } from './signal.js';

/** What the users with the most similar histories chose. */
export const peerSignals: Signal[] = [
  {
    name: 'similar-users',
    label: { en: 'Chosen by similar shoppers', zh: '相似顾客的选择' },
    scale: 30,
    prior: 0.4,
    retrieve: sumPeers,
    measure: (shortlist) => sumsFor(shortlist, peerSums.ever),
    explain: () => ({ kind: 'similar-users' }),
  },
  {
    name: 'similar-users-lately',
    label: { en: 'Chosen by similar shoppers lately', zh: '相似顾客近期的选择' },
    scale: 100,
    prior: 0.4,
    retrieve: sumPeers,
    measure: (shortlist) => sumsFor(shortlist, peerSums.lately),
    explain: () => ({ kind: 'similar-users' }),
  },
  {
    name: 'similar-visits',
    label: { en: 'Chosen in similar visits', zh: '相似访问中的选择' },
    scale: 100,
    prior: 0.4,
    retrieve: sumPeers,
    measure: (shortlist) => sumsFor(shortlist, peerSums.visits),
    explain: () => ({ kind: 'similar-visits' }),
  },
];
