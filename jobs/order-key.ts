import { hashText } from '../schema/id.js';

/** The key of an order's row: 106 bits of its id, or of whatever else tells it apart. It names no user. */
export function orderKeyOf(order: string | (string | number)[]): string {
  const [text, seed] = typeof order === 'string' ? [order, 1] : [order.join(':'), 3];
  return `${hashText(text, seed).toString(36)}-${hashText(text, seed + 1).toString(36)}`;
}
