import { z } from 'zod';
import { product, productInput, user, userInput } from '../catalogue.js';
import { idText } from '../id.js';
import { eventList } from './events.js';
import { listOf, MAX_LIMIT, pageQuery, repeatable, switchParameter } from './lists.js';
import { orderList } from './orders.js';
import { interestList, profileList, similarUserList, userHistoryList } from './tables.js';

export const idParameter = z.object({ id: idText });
export type IdParameter = z.infer<typeof idParameter>;

export const searchQuery = pageQuery.extend({
  q: z.string().max(256).optional().describe('Part of the id or the name, in any case.'),
  id: repeatable(idText, 200).describe('Only these, repeatable. Ids with no record are left out.'),
});

export const usersQuery = searchQuery.extend({
  all: switchParameter.describe('Also those who have events and no record, each with only an `id`.'),
});

/** One item or an array of them, read as an array. A fault names the item's index. */
export const oneOrMany = <Item extends z.ZodType>(item: Item) =>
  z.preprocess((body) => (Array.isArray(body) ? body : [body]), z.array(item).max(MAX_LIMIT));

export const productsBody = oneOrMany(productInput);
export const usersBody = oneOrMany(userInput);
export const productPatch = productInput.omit({ id: true });
export const userPatch = userInput.omit({ id: true });

export const storedReceipt = z.object({ stored: z.int() });

export const productList = listOf(product);
export type ProductList = z.infer<typeof productList>;
export const userList = listOf(user);
export type UserList = z.infer<typeof userList>;

export const userExport = z.object({
  id: z.string(),
  user: user.nullable(),
  aliases: z.array(z.string()),
  events: eventList.shape.items,
  orders: orderList.shape.items,
  history: userHistoryList.shape.items,
  interest: interestList.shape.items,
  profile: profileList.shape.items,
  similar: z.record(z.enum(['history', 'profile', 'interest']), similarUserList.shape.items),
});
export type UserExport = z.infer<typeof userExport>;
