import { hashText } from '../../schema/id.js';

/** A stream of random numbers that depends only on its name. */
export class Random {
  #state: number;

  constructor(name: string) {
    this.#state = hashText(name) >>> 0;
  }

  /** In [0, 1), by the SplitMix32 generator. */
  next(): number {
    let bits = (this.#state = (this.#state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** A whole number in [least, most]. */
  between(least: number, most: number): number {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)]!;
  }

  weighted<Item>(items: readonly Item[], weightOf: (item: Item) => number): Item {
    const weights = items.map(weightOf);
    let left = this.next() * weights.reduce((sum, weight) => sum + weight, 0);
    return items.find((_, i) => (left -= weights[i]!) < 0) ?? items[0]!;
  }

  /** One of the keys, as often as its value says. */
  key<Key extends string>(weights: Readonly<Record<Key, number>>): Key {
    return this.weighted(Object.keys(weights) as Key[], (key) => weights[key]);
  }

  /** The wait for something that happens at random, once in `mean` on average. */
  wait(mean: number): number {
    return Math.ceil(-mean * Math.log(1 - this.next()));
  }
}
