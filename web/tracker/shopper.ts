import { flushSoon, outbox, post } from './outbox.js';
import { forget, randomId, recall, remember, remembered } from './storage.js';

// Who the shopper is, and whether they may be tracked.

const MOST_HELD = 200;

interface Visitor {
  id: string;
  /** The user that this visitor has been tied to. */
  userId?: string;
}

interface Shopper {
  userId?: string;
  userToken?: string;
}

/** Called when the shopper may have become someone else. */
export const shopperListeners = new Set<() => void>();

let user: Shopper | undefined;
/** What happened on this page while consent was undecided. Undefined once it is decided. */
let held: (() => void)[] | undefined = [];

const announce = () => shopperListeners.forEach((listener) => listener());

function visitor(): Visitor {
  const known = recall<Visitor>('visitor');
  if (known?.id) return known;
  const created = { id: `visitor:${randomId()}` };
  remember('visitor', created);
  return created;
}

export const visitorId = (): string | undefined => (outbox.isOpen ? visitor().id : undefined);

/** Nobody, without consent. */
export const shopper = (): Shopper => (outbox.isOpen ? (user ?? { userId: visitor().id }) : {});

export function withConsent(work: () => void): void {
  if (outbox.isOpen) work();
  else if (held && held.length < MOST_HELD) held.push(work);
}

export function consent(isGiven: boolean): void {
  const waiting = held;
  held = undefined;
  outbox.isOpen = isGiven;
  if (isGiven) {
    tie();
    waiting?.forEach((work) => work());
    flushSoon();
  } else {
    remembered('').forEach(forget);
  }
  announce();
}

export function identify(userId: string | number, userToken?: string): void {
  user = { userId: String(userId), userToken };
  tie();
  announce();
}

/** Signing out: the next person at this browser is a new visitor. */
export function reset(): void {
  user = undefined;
  if (held) held = [];
  forget('visitor');
  announce();
}

function tie(): void {
  if (!user || !outbox.isOpen || visitor().userId === user.userId) return;
  if (visitor().userId) forget('visitor');
  const { id } = visitor();
  remember('visitor', { id, userId: user.userId });
  post(`users/${encodeURIComponent(user.userId!)}/aliases`, { id, userToken: user.userToken });
}

outbox.onRefusal = ({ path, body }, status) => {
  if (!path.endsWith('/aliases') || body.id !== visitorId()) return;
  // 409: this visitor is someone else's. After any other refusal, the next `identify` tries again.
  if (status === 409) forget('visitor');
  else remember('visitor', { id: body.id });
};
