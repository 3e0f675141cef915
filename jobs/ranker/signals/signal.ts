import type { Reason } from '../../../schema/api/recommendations.js';
import type { Rows } from '../../rows/rows.js';
import type { JobEvent } from '../../job.js';
import type { Pass, Shortlist } from '../retrieval/shortlist.js';
import type { Head } from '../state/numbering.js';
import type { UserSequence } from '../state/user-sequence.js';

/** One measure of how well a product suits a query. The model learns its weight. */
export interface Signal {
  /** Weights are stored under this name, and replies show it. A signal whose meaning or scale changes needs a new one. */
  readonly name: string;
  /** What the admin calls it. */
  readonly label: { en: string; zh: string };
  /** The model sees ln(1 + scale × value), so this should bring a useful value to about 1 or more. 0 hides the signal. */
  readonly scale: number;
  /** Its weight before any training. */
  readonly prior: number;
  /** A count of events. It is taken relative to the largest, and a product with no events is given the mean. */
  readonly isPopularity?: boolean;
  /** Keeps the signal's own tables up to date. Signals that name the same function share one call for each event. */
  readonly update?: (interaction: Interaction) => void;
  /** Puts candidates forward, by adding to the accumulator's scores. It runs before the shortlist has any products. */
  readonly retrieve?: Pass<unknown>;
  /** A value for each of the shortlist's products, copied at once. Anything but a positive number counts as 0. */
  measure(shortlist: Shortlist): ArrayLike<number>;
  /** Why the signal favours this candidate. Without a reason, the next strongest signal gives its own. */
  explain?(candidate: Candidate): Explanation | undefined;
}

/** An event in the ranker's terms. */
export interface Interaction {
  rows: Rows;
  head: Head;
  event: JobEvent;
  product: number;
  isNewProduct: boolean;
  /** The user's products before this event. */
  sequence: UserSequence;
  /** From 0 to 1: how much the event should count in what other users are offered. */
  eventWeight: number;
}

/** The catalogue, by product number. */
export interface ProductLookup {
  idOf(product: number): string;
  /** `attribute=value` for each of its attributes. */
  tagsOf(product: number): string[];
}

export interface Candidate {
  shortlist: Shortlist;
  /** Its place in the shortlist, its number, and what the signal measured for it, which is above 0. */
  place: number;
  product: number;
  value: number;
  catalogue: ProductLookup;
}

export type Explanation = Pick<Reason, 'kind' | 'productId' | 'attribute' | 'value'>;
