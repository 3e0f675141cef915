interface Request<Item, Result> {
  items: Item[];
  weight: number;
  resolve(results: Result[]): void;
  reject(error: unknown): void;
}

export interface MergeOptions<Item, Result> {
  /** Gives one result for each item, in order, or none at all. */
  send(items: Item[]): Promise<Result[] | void>;
  weigh(item: Item): number;
  /** Only a single item ever makes a call heavier than this. */
  mostWeight: number;
  /** With 1, items are sent in the order they were given. */
  mostInFlight: number;
}

/** Turns many callers' lists into few calls of bounded size. A call that fails also fails those that wait behind it. */
export function mergeCalls<Item, Result>(options: MergeOptions<Item, Result>) {
  const { send, weigh, mostWeight, mostInFlight } = options;
  const queue: Request<Item, Result>[] = [];
  let inFlight = 0;

  async function drain(): Promise<void> {
    while (queue.length) {
      let total = 0;
      const over = queue.findIndex(({ weight }) => (total += weight) > mostWeight);
      const requests = queue.splice(0, over < 0 ? Infinity : Math.max(1, over));
      try {
        const results = await send(requests.flatMap(({ items }) => items));
        let at = 0;
        for (const { items, resolve } of requests) resolve(results?.slice(at, (at += items.length)) ?? []);
      } catch (error) {
        for (const { reject } of [...requests, ...queue.splice(0)]) reject(error);
      }
    }
    inFlight--;
  }

  return async (items: readonly Item[]): Promise<Result[]> => {
    const parts = cutByWeight(items, weigh, mostWeight).map(
      (part) => new Promise<Result[]>((resolve, reject) => queue.push({ ...part, resolve, reject })),
    );
    if (parts.length && inFlight < mostInFlight) {
      inFlight++;
      setImmediate(drain);
    }
    return (await Promise.all(parts)).flat();
  };
}

/** Runs of items, in order, each as long as it can be without passing `mostWeight`. */
export function cutByWeight<Item>(items: readonly Item[], weigh: (item: Item) => number, mostWeight: number) {
  const parts: { items: Item[]; weight: number }[] = [];
  let part: (typeof parts)[number] | undefined;
  for (const item of items) {
    const weight = weigh(item);
    if (!part || part.weight + weight > mostWeight) parts.push((part = { items: [], weight: 0 }));
    part.items.push(item);
    part.weight += weight;
  }
  return parts;
}
