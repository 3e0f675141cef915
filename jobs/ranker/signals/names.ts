/** Every signal, with what it is multiplied by before its logarithm is taken, and its weight before any data. */
export const SIGNALS = [
  { name: 'next', scale: 200, prior: 0.8 },
  { name: 'next-lately', scale: 200, prior: 0.4 },
  { name: 'next-after-two', scale: 1, prior: 0.4 },
  { name: 'after-last', scale: 200, prior: 0.5 },
  { name: 'before-last', scale: 200, prior: 0.3 },
  { name: 'after-previous', scale: 200, prior: 0.2 },
  { name: 'near-recent', scale: 400, prior: 0.5 },
  { name: 'near-history', scale: 1000, prior: 0.3 },
  { name: 'bought-with', scale: 400, prior: 0.3 },
  { name: 'similar-users', scale: 30, prior: 0.4 },
  { name: 'similar-users-lately', scale: 100, prior: 0.4 },
  { name: 'similar-visits', scale: 100, prior: 0.4 },
  { name: 'trend-30m', scale: 1, prior: 0.15 },
  { name: 'trend-4h', scale: 1, prior: 0.15 },
  { name: 'trend-1d', scale: 1, prior: 0.2 },
  { name: 'trend-7d', scale: 1, prior: 0.15 },
  { name: 'trend-45d', scale: 1, prior: 0.02 },
  { name: 'all-time', scale: 1, prior: 0.02 },
  { name: 'opens-visits', scale: 1, prior: 0.02 },
  { name: 'best-selling', scale: 1, prior: 0.05 },
  { name: 'returned-to', scale: 1, prior: 0 },
  { name: 'audience', scale: 4, prior: 1 },
  { name: 'attributes-last', scale: 1, prior: 0.8 },
  { name: 'attributes-history', scale: 4, prior: 0.5 },
  { name: 'name-last', scale: 1, prior: 0.4 },
  { name: 'name-history', scale: 4, prior: 0.4 },
  { name: 'price', scale: 4, prior: 0.1 },
] as const;

export type SignalName = (typeof SIGNALS)[number]['name'];

/** Each signal's place in SIGNALS. */
export const SIGNAL = Object.fromEntries(SIGNALS.map(({ name }, place) => [name, place])) as Record<SignalName, number>;

/** The signals before the trends are summed over products as rows are read, and so bring candidates of their own. */
export const FIRST_TREND = SIGNAL['trend-30m'];
export const LAST_TREND = SIGNAL['returned-to'];
