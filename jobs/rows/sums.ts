import { jsonTable, mapTable } from './table.js';

/** Whole numbers that add up place by place. A missing place is 0. Whole, so that the order of adding changes nothing. */
export type Sums = number[];

export function addSums(into: Sums, amounts: readonly number[], sign = 1): Sums {
  for (let i = 0; i < amounts.length; i++) into[i] = (into[i] ?? 0) + sign * amounts[i]!;
  return into;
}

export const isZero = (sums: Sums): boolean => sums.every((sum) => sum === 0);

/** The sums under a key, made with `width` zeros if there are none. */
export function sumsAt<Key>(all: Map<Key, Sums>, key: Key, width = 0): Sums {
  let sums = all.get(key);
  if (!sums) {
    all.set(key, (sums = []));
    while (sums.length < width) sums.push(0);
  }
  return sums;
}

export function addAllSums<Key>(into: Map<Key, Sums>, part: ReadonlyMap<Key, Sums>): void {
  for (const [key, amounts] of part) addSums(sumsAt(into, key), amounts);
}

export const sumsTable = (name: string) => jsonTable<Sums>(name, () => [], { merge: addSums });

export const sumsByKeyTable = (name: string) => mapTable<Sums>(name, { merge: addAllSums });
