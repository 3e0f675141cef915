import { flushSoon, outbox, post } from './outbox.js';
import { forget, PREFIX, randomId, recall, remember, remembered } from './storage.js';

// Who the shopper is, and whether they may be tracked.

const MOST_HELD = 200;
/** Holds the id of whoever last signed in, in any tab, and null once they have signed out. Never their token. */
const SIGNED_IN = 'user';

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
/** Whether this page has stored its user as the one who is signed in. */
let isShared = false;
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
export function shopper(): Shopper {
  // A page that was frozen or cached has missed the other tabs' `storage` events.
  if (isShared) followOtherTabs();
  return outbox.isOpen ? (user ?? { userId: visitor().id }) : {};
}

function followOtherTabs(): void {
  if (user && recall(SIGNED_IN) !== user.userId) signOut();
}

function signOut(): void {
  user = undefined;
  isShared = false;
  if (held) held = [];
}

export function onStorage({ key, newValue }: StorageEvent): void {
  // A removal is a withdrawal of consent, after which this page must not store a new visitor unasked.
  if (key !== PREFIX + SIGNED_IN || newValue === null) return;
  followOtherTabs();
  announce();
}

export function withConsent(work: () => void): void {
  if (outbox.isOpen) work();
  else if (held && held.length < MOST_HELD) held.push(work);
}

export function consent(isGiven: boolean): void {
  if (isShared) followOtherTabs();
  const waiting = held;
  held = undefined;
  outbox.isOpen = isGiven;
  if (isGiven) {
    tie();
    waiting?.forEach((work) => work());
    flushSoon();
  } else {
    remembered('').forEach(forget);
    isShared = false;
  }
  announce();
}

export function identify(userId: string | number, userToken?: string): void {
  user = { userId: String(userId), userToken };
  tie();
  announce();
}

/** Signing out, in every tab: the next person at this browser is a new visitor. */
export function reset(): void {
  signOut();
  forget('visitor');
  if (recall(SIGNED_IN)) remember(SIGNED_IN, null);
  announce();
}

function tie(): void {
  if (!user || !outbox.isOpen) return;
  const { userId, userToken } = user;
  if (visitor().userId !== userId) {
    if (visitor().userId) forget('visitor');
    const { id } = visitor();
    remember('visitor', { id, userId });
    post(`users/${encodeURIComponent(userId!)}/aliases`, { id, userToken });
  }
  remember(SIGNED_IN, userId);
  isShared = true;
}

outbox.onRefusal = ({ path, body }, status) => {
  if (!path.endsWith('/aliases') || body.id !== visitorId()) return;
  // 409: this visitor is someone else's. After any other refusal, the next `identify` tries again.
  if (status === 409) forget('visitor');
  else remember('visitor', { id: body.id });
};
