/** The names behind a model's weights, in the order in which they are laid out. */
export interface InputNames {
  readonly signals: readonly string[];
  readonly context: readonly string[];
  readonly own: readonly string[];
}

/** The layout of a stored model that has no header, as Freshet 0.1.0 writes it. These lists must never change. */
export const RELEASED_NAMES: InputNames = {
  signals: [
    'next',
    'next-lately',
    'next-after-two',
    'after-last',
    'before-last',
    'after-previous',
    'near-recent',
    'near-history',
    'bought-with',
    'similar-users',
    'similar-users-lately',
    'similar-visits',
    'trend-30m',
    'trend-4h',
    'trend-1d',
    'trend-7d',
    'trend-45d',
    'all-time',
    'opens-visits',
    'best-selling',
    'returned-to',
    'audience',
    'attributes-last',
    'attributes-history',
    'name-last',
    'name-history',
    'price',
  ],
  context: [
    'bias',
    'history-length',
    'last-step-size',
    'idle-time',
    'co-occurrence-evidence',
    'peer-similarity',
    'last-level',
    'known-audience',
  ],
  own: [
    'count',
    'steps-ago',
    'place',
    'minutes-ago',
    'wanted',
    'bought',
    'in-last-step',
    'return-rate',
    'steps',
    'interest',
  ],
};

export const byName = (a: { name: string }, b: { name: string }): number => (a.name < b.name ? -1 : 1);

/**
 * Released names first, in their order, then the others by name. Rounding and ties depend on the order of the inputs, so
 * it follows from their names and not from how they are listed.
 */
export function inModelOrder<Input extends { name: string }>(
  kind: keyof InputNames,
  inputs: Input[],
): readonly Input[] {
  const repeated = inputs.find(({ name }, i) => inputs.findIndex((other) => other.name === name) < i);
  if (repeated) throw new Error(`The ranker has two inputs named ${repeated.name}`);
  const released = RELEASED_NAMES[kind];
  const rankOf = ({ name }: Input) => (released.includes(name) ? released.indexOf(name) : released.length);
  return inputs.toSorted((a, b) => rankOf(a) - rankOf(b) || byName(a, b));
}
