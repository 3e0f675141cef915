import { z } from 'zod';
import { product, user } from '../catalogue.js';
import { timeOutput } from '../time.js';
import { listOf, pageQuery, switchParameter } from './lists.js';

const ofProduct = z.object({ productId: z.string(), product: product.nullable().optional() });
const ofUser = z.object({ userId: z.string(), user: user.nullable().optional() });

export const rowQuery = pageQuery.extend({
  expand: switchParameter.describe("Add each item's catalogue record as `product` or `user`."),
});
export type RowQuery = z.infer<typeof rowQuery>;

export const similarProductsQuery = rowQuery.extend({ by: z.enum(['history', 'profile']).default('history') });
export const similarUsersQuery = rowQuery.extend({ by: z.enum(['history', 'profile', 'interest']).default('history') });

export const userHistoryList = listOf(ofProduct.extend({ count: z.int() }));
export type UserHistoryList = z.infer<typeof userHistoryList>;

export const productHistoryList = listOf(ofUser.extend({ count: z.int() }));
export type ProductHistoryList = z.infer<typeof productHistoryList>;

export const interestList = listOf(ofProduct.extend({ score: z.number() }));
export type InterestList = z.infer<typeof interestList>;

export const profileList = listOf(z.object({ attribute: z.string(), value: z.string(), count: z.int() }));
export type ProfileList = z.infer<typeof profileList>;

export const similarProductList = interestList;
export type SimilarProductList = InterestList;

export const similarUserList = listOf(ofUser.extend({ score: z.number() }));
export type SimilarUserList = z.infer<typeof similarUserList>;

export const recomputeQuery = z.object({ wait: switchParameter.describe('Answer only when it is done.') });

export const recomputeReply = z.object({
  running: z.boolean(),
  last: z
    .object({
      startedAt: timeOutput,
      tookMs: z.number(),
      events: z.int(),
      tables: z.array(
        z.object({
          name: z.string(),
          rows: z.int(),
          exact: z.boolean(),
          recall: z.number().optional(),
          tookMs: z.number(),
        }),
      ),
    })
    .optional(),
  error: z.string().optional(),
});
export type RecomputeReply = z.infer<typeof recomputeReply>;
