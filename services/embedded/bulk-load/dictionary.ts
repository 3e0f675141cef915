/** The entries of a dictionary from one number on. */
export interface Additions<Facts> {
  from: number;
  ids: string[];
  facts: (Facts | undefined)[];
}

/** Numbers for users or for products. An id whose facts change gets a new number, so a number stands for both. */
export class Dictionary<Facts> {
  readonly ids: string[] = [];
  readonly facts: (Facts | undefined)[] = [];
  /** For each number, the first one that its id had. */
  readonly firsts: number[] = [];
  readonly #numbers = new Map<string, number>();
  #sent = 0;

  numberOf(id: string, facts: Facts | undefined): number {
    const known = this.#numbers.get(id);
    if (known !== undefined && this.facts[known] === facts) return known;
    const number = this.ids.push(id) - 1;
    this.facts.push(facts);
    this.firsts.push(known === undefined ? number : this.firsts[known]!);
    this.#numbers.set(id, number);
    return number;
  }

  /** What a copy on another thread has yet to be sent. */
  takeAdditions(): Additions<Facts> {
    const from = this.#sent;
    this.#sent = this.ids.length;
    return { from, ids: this.ids.slice(from), facts: this.facts.slice(from) };
  }

  /** Keeps a copy up to date. A copy is only read by number. */
  follow({ from, ids, facts }: Additions<Facts>): void {
    this.ids.length = this.facts.length = from;
    this.ids.push(...ids);
    this.facts.push(...facts);
  }

  /** To be called only when none of its numbers is in use. */
  clear(): void {
    this.ids.length = this.facts.length = this.firsts.length = this.#sent = 0;
    this.#numbers.clear();
  }
}
