import { LRUCache } from 'lru-cache';
import type { Config } from '../../schema/config/index.js';

/** Words end at separators, digits and changes of case. In a script with no case, each character is one. */
const WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{N}+|\p{L}/gu;

function wordsOf(name: string): string[] {
  const words = name.normalize('NFKD').replace(/\p{M}/gu, '').match(WORD) ?? [name];
  return words.map((word) => word.toLowerCase());
}

const plainName = (name: string) => wordsOf(name).join('');

/** Which attributes a browser may know of. Names are compared without case, accents or separators. */
export class AttributePrivacy {
  readonly #private: string[];
  readonly #public: Set<string> | undefined;
  readonly #verdicts = new LRUCache<string, boolean>({ max: 10_000 });

  constructor({ privateAttributes, publicAttributes }: Pick<Config, 'privateAttributes' | 'publicAttributes'>) {
    this.#private = privateAttributes.map(plainName).filter(Boolean);
    this.#public = publicAttributes && new Set(publicAttributes.map(plainName));
  }

  isPrivate(attribute: string): boolean {
    let verdict = this.#verdicts.get(attribute);
    if (verdict === undefined) this.#verdicts.set(attribute, (verdict = this.#judge(wordsOf(attribute))));
    return verdict;
  }

  #judge(words: string[]): boolean {
    const name = words.join('');
    if (this.#public) return !this.#public.has(name) || this.#private.includes(name);
    // A private name also covers those that hold it as whole words: `cost` covers `Unit costs`, and not `costume`.
    let length = 0;
    const starts = [0, ...words.map((word) => (length += word.length))];
    const isEnd = (at: number) => starts.includes(at) || (name[at] === 's' && starts.includes(at + 1));
    return this.#private.some((part) => starts.some((at) => name.startsWith(part, at) && isEnd(at + part.length)));
  }
}
