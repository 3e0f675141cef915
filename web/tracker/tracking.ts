import type { Recommendations } from '../../schema/api/recommendations.js';
import { orderLineId } from './order-lines.js';
import { flushAtOnce, post } from './outbox.js';
import { request, settings } from './service.js';
import { shopper, withConsent } from './shopper.js';
import { forget, randomId, recall, remember, remembered } from './storage.js';

/** How long after a click the view of its page is taken to be the same view. */
const LANDING_MS = 60_000;
const CLICKED = 'clicked:';

type Id = string | number;
type Fields = { orderId?: Id; [name: string]: unknown };

function send(action: string, productId: Id, fields: Fields = {}): void {
  const id = fields.id ?? (action === 'buy' && fields.orderId ? orderLineId(productId, fields) : randomId());
  post('events', { channel: settings.channel ?? 'web', ...fields, id, ...shopper(), productId, action });
}

function wasJustClicked(productId: Id): boolean {
  for (const name of remembered(CLICKED)) if (Date.now() - recall<number>(name)! > LANDING_MS) forget(name);
  return !!recall(CLICKED + productId);
}

export function track(action: string, productId: Id, fields?: Fields): void {
  withConsent(() => {
    if (action === 'view' && wasJustClicked(productId)) forget(CLICKED + productId);
    else send(action, productId, fields);
  });
}

/** A click on a recommendation is a view, and stands for the view of the page that it leads to. */
export function click(productId: Id, recommendationId: string): void {
  withConsent(() => {
    if (wasJustClicked(productId)) return;
    remember(CLICKED + productId, Date.now());
    send('view', productId, { recommendationId });
    flushAtOnce();
  });
}

export function shown(productIds: Id[], recommendationId: string): void {
  withConsent(() => post('impressions', { recommendationId, productIds }));
}

export async function recommend(parameters: Record<string, unknown> = {}): Promise<Recommendations> {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries({ ...parameters, ...shopper() })) {
    for (const value of [values ?? []].flat()) query.append(name, String(value));
  }
  const response = await request(`recommendations?${query}`);
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.detail);
  return reply;
}
