/** The entries of a dictionary from one number on. */
export interface Additions<Enrichment> {
  from: number;
  ids: string[];
  enrichments: (Enrichment | undefined)[];
}

/** Numbers for users or for products. An id whose enrichment changes gets a new number, so a number stands for both. */
export class Dictionary<Enrichment> {
  readonly ids: string[] = [];
  readonly enrichments: (Enrichment | undefined)[] = [];
  /** For each number, the first one that its id had. */
  readonly firsts: number[] = [];
  readonly #numbers = new Map<string, number>();
  #sent = 0;

  numberOf(id: string, enrichment: Enrichment | undefined): number {
    const known = this.#numbers.get(id);
    if (known !== undefined && this.enrichments[known] === enrichment) return known;
    const number = this.ids.push(id) - 1;
    this.enrichments.push(enrichment);
    this.firsts.push(known === undefined ? number : this.firsts[known]!);
    this.#numbers.set(id, number);
    return number;
  }

  /** What a copy on another thread has yet to be sent. */
  takeAdditions(): Additions<Enrichment> {
    const from = this.#sent;
    this.#sent = this.ids.length;
    return { from, ids: this.ids.slice(from), enrichments: this.enrichments.slice(from) };
  }

  /** Returns a copy, brought up to date. A copy is only read by number, and starts afresh when the original did. */
  follow({ from, ids, enrichments }: Additions<Enrichment>): Dictionary<Enrichment> {
    const copy = from ? this : new Dictionary<Enrichment>();
    copy.ids.push(...ids);
    copy.enrichments.push(...enrichments);
    return copy;
  }
}
