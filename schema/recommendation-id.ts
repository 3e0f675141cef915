import { z } from 'zod';
import { MAX_LIST_LENGTH, strategyName, type StrategyName } from './api/recommendations.js';
import { hashText } from './id.js';

/** What a recommendation's id says of its list. */
export interface ListLabel {
  /** As the request named them, so perhaps a visitor. Empty for a list served to nobody in particular. */
  userId: string;
  strategy: StrategyName;
  placement?: string;
  experiment?: string;
  arm?: string;
  servedAt: number;
  /** What the list held: see `digestOf`. The ids of release 0.1.0 have none. */
  digest?: string | number;
}

const HASH_CHARACTERS = 3;
const MOST_HASHED = 50;

const shortHash = (productId: string) =>
  (hashText(productId) % 36 ** HASH_CHARACTERS).toString(36).padStart(HASH_CHARACTERS, '0');

/** A short hash of each product, end to end. A long list gives only its length, since every click carries the id. */
export const digestOf = (items: readonly { productId: string }[]): string | number =>
  items.length > MOST_HASHED ? items.length : items.map(({ productId }) => shortHash(productId)).join('');

/** The most products that the list can have shown. */
export const lengthOf = ({ digest }: ListLabel): number =>
  typeof digest === 'string' ? digest.length / HASH_CHARACTERS : (digest ?? MAX_LIST_LENGTH);

/** Those that the list may have held. Another product passes by chance, once in 4,666 times for a list of 10. */
export function heldBy({ digest }: ListLabel, productIds: string[]): string[] {
  if (typeof digest !== 'string') return productIds;
  const hashes = new Set(digest.match(new RegExp(`.{${HASH_CHARACTERS}}`, 'g')));
  return productIds.filter((productId) => hashes.has(shortHash(productId)));
}

// An id is `r1.<label>.<signature>`. The label is base64url of a line of JSON followed by the user's id as it is.
const PREFIX = 'r1.';

const optionalText = z
  .string()
  .nullable()
  .transform((text) => text ?? undefined);
const labelFields = z.tuple([
  strategyName,
  optionalText,
  optionalText,
  optionalText,
  z.int(),
  z.int(),
  z.union([z.string(), z.int()]).nullish(),
]);

/** The part of an id that is signed. `serial` tells apart equal lists of one millisecond. */
export function writeLabel(
  { userId, strategy, placement, experiment, arm, servedAt, digest }: ListLabel,
  serial: number,
): string {
  const fields = JSON.stringify([strategy, placement, experiment, arm, servedAt, serial, digest]);
  return PREFIX + Buffer.from(`${fields}\n${userId}`).toString('base64url');
}

/** Does not check the signature: the API does that before an id reaches the log. Undefined for any other text. */
export function readLabel(recommendationId: string): ListLabel | undefined {
  if (!recommendationId.startsWith(PREFIX)) return undefined;
  const text = Buffer.from(recommendationId.split('.')[1]!, 'base64url').toString();
  const lineEnd = text.indexOf('\n');
  try {
    const fields = labelFields.parse(JSON.parse(text.slice(0, lineEnd)));
    const [strategy, placement, experiment, arm, servedAt, , digest] = fields;
    return {
      userId: text.slice(lineEnd + 1),
      strategy,
      placement,
      experiment,
      arm,
      servedAt,
      digest: digest ?? undefined,
    };
  } catch {
    return undefined;
  }
}
