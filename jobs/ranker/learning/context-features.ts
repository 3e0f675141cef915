import { inModelOrder } from '../released-names.js';
import { sumPeers } from '../retrieval/peer-scores.js';
import { lastStepSize, type Query } from '../retrieval/query.js';
import type { Shortlist } from '../retrieval/shortlist.js';
import { lastStepEvidence } from '../signals/co-occurrence.js';
import { minuteOf } from '../state/user-sequence.js';

/** An input that describes the query, and so is the same for every candidate. */
interface ContextFeature {
  name: string;
  /** Its weight in the return model before any training. 0 by default. */
  returnPrior?: number;
  /** Within about -1 to 1. */
  measure(shortlist: Shortlist): number;
}

const idleMinutes = ({ head, sequence }: Query) =>
  sequence.length ? Math.max(0, minuteOf(head.now) - sequence.minute(0)) : 0;

export const CONTEXT_FEATURES = inModelOrder<ContextFeature>('context', [
  { name: 'bias', returnPrior: -3, measure: () => 1 },
  { name: 'history-length', measure: ({ query }) => Math.log1p(query.sequence.length) / 3 - 1 },
  { name: 'last-step-size', measure: ({ query }) => Math.log1p(lastStepSize(query.sequence, 100)) / 2 - 0.5 },
  { name: 'idle-time', measure: ({ query }) => Math.log1p(idleMinutes(query)) / 6 - 0.5 },
  { name: 'co-occurrence-evidence', measure: (shortlist) => Math.log1p(lastStepEvidence(shortlist)) / 4 - 1 },
  { name: 'peer-similarity', measure: (shortlist) => Math.log1p(shortlist.once(sumPeers)) - 1 },
  { name: 'last-level', measure: ({ query: { sequence } }) => (sequence.length ? (sequence.lastLevel(0) - 2) / 2 : 0) },
  { name: 'known-audience', measure: ({ query }) => query.audience.length / 2 },
]);
