import type { RowReader } from '../../jobs/rows/rows.js';
import type { Product } from '../../schema/catalogue.js';
import { attributeValues, tagOf } from '../../schema/tags.js';
import { BestFirst } from './best-first.js';
import type { Offer } from './eligibility.js';
import type { ProductIndex } from './product-index/product-index.js';
import type { Choice, Selection } from './selection.js';
import { positionOf } from './shop-rules.js';
import type { Candidates } from './strategy.js';

/** How many of the ranking, and then of the catalogue, are tried for a pin by attribute. */
const MOST_TRIED = 50;

/** Pins are taken before all else, so that it is the others that give way over repeats and `maxPer`. */
export function takePins(selection: Selection, ranking: Candidates, index: ProductIndex, rows: RowReader): void {
  const { eligibility, catalogue, request } = selection.context;
  const offersOf = (articleId: string) =>
    eligibility.allows(articleId, rows) ? eligibility.offersOf(articleId, rows) : [];

  /** The variant that the rule names, then the rest of its article. */
  function named(name: string): Offer[] {
    const wanted = catalogue.articles.resolve(name)?.product;
    const offers = offersOf(catalogue.articles.idOf(name));
    return offers.sort((a, b) => Number(b.product === wanted) - Number(a.product === wanted));
  }

  /** The ranking's best articles that have the attribute value, then any. */
  function having(attribute: string, value: string): Offer[] {
    const hasValue = (product?: Product) => !!product && attributeValues(product, attribute).includes(value);
    const ranked = new BestFirst(ranking).take(Infinity).map((place) => ranking.articleIds[place]!);
    const matching = ranked.filter((id) => catalogue.articles.get(id)?.variants.some(hasValue));
    const tried = [...matching.slice(0, MOST_TRIED), ...index.withTag(tagOf(attribute, value), MOST_TRIED)];
    return tried.flatMap(offersOf).filter(({ product }) => hasValue(product));
  }

  for (const rule of eligibility.rules.pins) {
    const place = positionOf(rule) - eligibility.shown.count;
    if (place > request.limit || selection.room === 0) return;
    if (place < 1) continue;
    for (const offer of rule.productId === undefined ? having(rule.attribute!, rule.value!) : named(rule.productId)) {
      if (selection.add({ ...offer, score: 0, cause: { kind: 'pinned' }, isFiller: false, rule })) break;
    }
  }
}

/** Moves the pins, which lead the choices, to their positions. Two that want one position stand side by side. */
export function placePins(choices: Choice[], shownBefore: number): Choice[] {
  if (choices[0]?.cause.kind !== 'pinned') return choices;
  const pins = choices.filter(({ cause }) => cause.kind === 'pinned');
  const page = choices.slice(pins.length);
  let place = -1;
  for (const pin of pins) {
    place = Math.max(place + 1, positionOf(pin.rule!) - shownBefore - 1);
    page.splice(place, 0, pin);
  }
  return page;
}
