import { z } from 'zod';
import { product } from '../catalogue.js';
import { idInput, idText } from '../id.js';
import { filterParameter } from './filters.js';
import { limitParameter, repeatable } from './lists.js';

export const STRATEGY_NAMES = [
  'best',
  'hot',
  'hot-for-you',
  'hot-history',
  'hot-profile',
  'users-history',
  'users-profile',
  'users-interest',
  'bought-together',
  'alike',
] as const;
export type StrategyName = (typeof STRATEGY_NAMES)[number];
export const strategyName = z.enum(STRATEGY_NAMES);

export const MAX_LIST_LENGTH = 200;
export const MAX_CURSOR_CHARACTERS = 8192;

export const placementName = idText.describe("The shop's name for the spot on its page.");

const price = z
  .string()
  .regex(/^\d+(\.\d+)?$/, 'must be a number, 0 or more')
  .transform(Number);

export const userToken = z
  .string()
  .max(256)
  .optional()
  .describe("With the public key, proof of the user: the hex HMAC-SHA256 of their id under the shop's user secret.");

export const recommendationQuery = z.object({
  userId: idText.optional(),
  userToken,
  productId: repeatable(idText, 200).describe('Repeatable: the page or cart being looked at.'),
  strategy: strategyName.optional().describe("Without it: the user's arm of a running A/B test, or else `best`."),
  limit: limitParameter(10, MAX_LIST_LENGTH),
  hide: z
    .enum(['bought', 'seen', 'none'])
    .default('bought')
    .describe('What the user has bought, or has had any event for.'),
  exclude: repeatable(idText, 1000).describe('Repeatable: products to leave out.'),
  filter: filterParameter,
  minPrice: price.optional(),
  maxPrice: price.optional(),
  maxPer: repeatable(
    z.string().regex(/^.+:[1-9]\d{0,2}$/s, 'must be attribute:count, such as category:2'),
    10,
  ).describe('`attribute:count`, repeatable: at most so many products of one page share a value of the attribute.'),
  placement: placementName.optional(),
  cursor: z.string().max(MAX_CURSOR_CHARACTERS).optional().describe('`next` from the page before.'),
});
export type RecommendationQuery = z.output<typeof recommendationQuery>;

/** Each kind, with the fields of `reason` that it may carry. */
export const REASON_KINDS = [
  'hot', // window
  'trending',
  'popular',
  'catalogue',
  'follows', // productId
  'viewed-together', // productId
  'bought-together', // productId
  'shared-shoppers', // productId
  'shared-audience', // productId
  'alike', // productId, and attribute and value unless only the names are alike
  'attribute', // attribute, value
  'demographic', // attribute (sex or age), value
  'similar-users',
  'similar-visits',
  'interest',
  'again',
  'pinned', // ruleId
] as const;
export type ReasonKind = (typeof REASON_KINDS)[number];

export const reason = z
  .object({
    kind: z.enum(REASON_KINDS),
    text: z.string().describe('The reason as an English sentence.'),
    signal: z.string().optional().describe('The signal or table that contributed most.'),
    productId: z.string().optional().describe('The product behind it.'),
    productName: z.string().optional(),
    attribute: z.string().optional().describe('The attribute behind it.'),
    value: z.string().optional(),
    window: z.string().optional().describe('The hot list behind it, such as `1h`.'),
    ruleId: z.string().optional().describe('The shop rule that pinned, boosted or buried it.'),
    filler: z.boolean().optional().describe('True when the strategy ran short, and `hot` supplied this.'),
  })
  .meta({ id: 'Reason' });
export type Reason = z.infer<typeof reason>;

export const recommendedItem = z.object({
  productId: z.string(),
  score: z.number().describe('On the scale of the strategy; 0 for filler and for pinned products.'),
  reason,
  product: product.nullable(),
});
export type RecommendedItem = z.infer<typeof recommendedItem>;

export const recommendations = z
  .object({
    id: z.string().describe('Send it as `recommendationId` with impressions and clicks.'),
    strategy: strategyName,
    items: z.array(recommendedItem),
    next: z.string().optional().describe('The cursor of the next page, which repeats no product or group.'),
    experiment: z.string().optional(),
    arm: z.string().optional(),
    degraded: z.array(z.string()).optional().describe('The stores that did not answer. The list is made without them.'),
  })
  .meta({ id: 'Recommendations' });
export type Recommendations = z.infer<typeof recommendations>;

export const aliasInput = z.object({ id: idInput.describe("The visitor's id."), userToken });
export const alias = z.object({ userId: z.string(), visitorId: z.string() });
export type Alias = z.infer<typeof alias>;
