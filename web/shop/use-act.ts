import type { Action } from '../../schema/actions.js';
import type { StatsReply } from '../../schema/api/stats.js';
import type { Product } from '../../schema/catalogue.js';
import { get, send } from '../api/http.js';
import { useChange } from '../api/queries.js';
import { timeToSend } from '../api/stream-time.js';
import { t, type Phrase } from '../i18n/translate.js';
import { productName } from '../ui/names.js';
import { announce, announceFailure } from '../ui/toasts.js';
import { useShopperId } from './shopper.js';

export type ShopperAction = Exclude<Action, 'refund'>;

export interface Target {
  productId: string;
  product: Product | null;
  /** The list that it was offered in. */
  recommendationId?: string;
}

const CONFIRMATIONS: Record<ShopperAction, Phrase> = {
  view: 'Viewed {product}',
  share: 'Shared {product}',
  favorite: 'Added {product} to favourites',
  cart: 'Added {product} to the cart',
  buy: 'Bought {product}',
  dislike: '{product} will not be offered again',
};

async function sendAction(userId: string, action: ShopperAction, { productId, product, recommendationId }: Target) {
  const { streamTime } = await get<StatsReply>('/v1/stats');
  const common = { userId, productId, channel: 'freshet', time: timeToSend(streamTime) };
  // Only a view counts as a click, so choosing a product straight from a list opens it first, as in a shop.
  const isClick = action === 'view' || (recommendationId !== undefined && action !== 'dislike');
  const events: object[] = isClick ? [{ ...common, action: 'view', recommendationId }] : [];
  if (action !== 'view') events.push({ ...common, action, value: action === 'buy' ? product?.price : undefined });
  await send('POST', '/v1/events?wait=true', events);
  announce(t(CONFIRMATIONS[action], { product: productName(productId, product) }));
}

/** Sends a real event as the present shopper, and reads every list again once the jobs have applied it. */
export function useAct(target: Target): (action: ShopperAction) => void {
  const userId = useShopperId();
  return useChange((action: ShopperAction) => sendAction(userId, action, target).catch(announceFailure)).mutate;
}
