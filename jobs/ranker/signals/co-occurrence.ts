import { accumulator, sumsFor } from '../retrieval/accumulator.js';
import {
  lastStepSeeds,
  strongestSeed,
  sumPath,
  sumRowMeans,
  type RowMean,
  type Seed,
  type Source,
} from '../retrieval/co-occurrence-sums.js';
import type { Shortlist } from '../retrieval/shortlist.js';
import { lookUpTrends } from '../retrieval/trend-counts.js';
import { AFTER, BEFORE, coOccurrences, coPurchases, NEXT, NEXT_LATELY } from '../state/co-occurrences.js';
import { BOUGHT } from '../state/trends.js';
import type { Candidate, Explanation, Signal } from './signal.js';

const RECENT_SEEDS = 8;
/** Among the recent seeds, each counts this much of the one after it. */
const DECAY = 0.7;
const ORDER_SEEDS = 4;

type Definition = Pick<Signal, 'name' | 'label' | 'scale' | 'prior'> & {
  reason(candidate: Candidate): Explanation['kind'];
};

/** A signal that `sumCoOccurrences` adds up in a column of its own. Its reason names the user's product that added most. */
function summed<Defined extends Definition>(definition: Defined): Defined & Signal & Pick<RowMean, 'sums'> {
  const sums = accumulator.addColumn();
  return {
    ...definition,
    sums,
    retrieve: sumCoOccurrences,
    measure: (shortlist: Shortlist) => sumsFor(shortlist, sums),
    explain(candidate: Candidate) {
      const seed = strongestSeed(candidate.shortlist.once(sumCoOccurrences), sums, candidate.product);
      return seed ? { kind: definition.reason(candidate), productId: candidate.catalogue.idOf(seed) } : undefined;
    },
  };
}

const rowMean = summed<Definition & Omit<RowMean, 'sums'>>;

const overLastStep = ({ place, step }: Seed) => (place < step ? 1 / step : 0);
const follows = () => 'follows' as const;
const together = ({ shortlist, place }: Candidate) =>
  shortlist.once(lookUpTrends).counts[BOUGHT]![place] ? 'shared-shoppers' : 'viewed-together';

const next = rowMean({
  name: 'next',
  label: { en: 'Chosen right after the last product', zh: '紧接上一件商品被选择' },
  scale: 200,
  prior: 0.8,
  table: coOccurrences,
  columns: [NEXT, NEXT],
  weightOf: overLastStep,
  reason: follows,
});

const afterLast = rowMean({
  name: 'after-last',
  label: { en: 'Chosen soon after the last product', zh: '在上一件商品之后不久被选择' },
  scale: 200,
  prior: 0.5,
  table: coOccurrences,
  columns: [AFTER, AFTER],
  weightOf: overLastStep,
  reason: together,
});

const ROW_MEANS = [
  next,
  rowMean({
    name: 'next-lately',
    label: { en: 'Chosen right after it, this week', zh: '本周紧接其后被选择' },
    scale: 200,
    prior: 0.4,
    table: coOccurrences,
    columns: [NEXT_LATELY, NEXT_LATELY],
    weightOf: overLastStep,
    reason: follows,
  }),
  afterLast,
  rowMean({
    name: 'before-last',
    label: { en: 'Chosen just before the last product', zh: '在上一件商品之前不久被选择' },
    scale: 200,
    prior: 0.3,
    table: coOccurrences,
    columns: [BEFORE, BEFORE],
    weightOf: overLastStep,
    reason: together,
  }),
  rowMean({
    name: 'after-previous',
    label: { en: 'Chosen after the product before last', zh: '在倒数第二件商品之后被选择' },
    scale: 200,
    prior: 0.2,
    table: coOccurrences,
    columns: [AFTER, AFTER],
    weightOf: ({ place, step }) => (place === step ? 1 : 0),
    reason: together,
  }),
  rowMean({
    name: 'near-recent',
    label: { en: 'Chosen near the latest products', zh: '与最近的商品前后出现' },
    scale: 400,
    prior: 0.5,
    table: coOccurrences,
    columns: [AFTER, BEFORE],
    weightOf: ({ place, intent }) => (place < RECENT_SEEDS ? intent * (1 - DECAY) * DECAY ** place : 0),
    reason: together,
  }),
  rowMean({
    name: 'near-history',
    label: { en: 'Chosen near the longer history', zh: '与更早的历史商品前后出现' },
    scale: 1000,
    prior: 0.3,
    table: coOccurrences,
    columns: [AFTER, BEFORE],
    weightOf: ({ seeds, intent }) => intent / seeds,
    reason: together,
  }),
  rowMean({
    name: 'bought-with',
    label: { en: 'Bought together', zh: '经常一起购买' },
    scale: 400,
    prior: 0.3,
    table: coPurchases,
    columns: [0, 0],
    weightOf: ({ place, seeds, intent }) => (place < ORDER_SEEDS ? intent / Math.min(ORDER_SEEDS, seeds) : 0),
    reason: () => 'bought-together',
  }),
];

const nextAfterTwo = summed({
  name: 'next-after-two',
  label: { en: 'Chosen after the last two products', zh: '在最近两件商品之后被选择' },
  scale: 1,
  prior: 0.4,
  reason: follows,
});

function sumCoOccurrences({ query }: Shortlist): Source[] {
  return [...sumRowMeans(query, ROW_MEANS), ...sumPath(query, next.sums, nextAfterTwo.sums)];
}

/** How many events the rows of the last step hold, on average. */
export function lastStepEvidence(shortlist: Shortlist): number {
  const step = lastStepSeeds(shortlist.query);
  let evidence = 0;
  for (const { sums, events } of shortlist.once(sumCoOccurrences))
    if (sums === afterLast.sums) evidence += events / step;
  return evidence;
}

/** What other users chose around this user's products. */
export const coOccurrenceSignals: Signal[] = [...ROW_MEANS, nextAfterTwo];
