import type { RowReader } from '../../jobs/rows/rows.js';
import type { Rule } from '../../schema/api/rules.js';
import { attributeValues, tagOf } from '../../schema/tags.js';
import { BestFirst } from './best-first.js';
import type { ProductIndex } from './product-index/product-index.js';
import type { Choice, Selection } from './selection.js';
import { positionOf } from './shop-rules.js';
import type { Candidates } from './strategy.js';

/** How many of the ranking, and then of the catalogue, are tried for a pin by attribute. */
const MOST_TRIED = 50;

/** Pins are taken before all else, so that it is the others that give way over groups and `maxPer`. */
export function takePins(selection: Selection, ranking: Candidates, index: ProductIndex, rows: RowReader): void {
  const { eligibility, products, request } = selection.context;

  /** For an attribute: the ranking's best products that have it, then any. */
  function contenders({ productId, attribute, value }: Rule): string[] {
    if (productId !== undefined) return [productId];
    const ranked = new BestFirst(ranking).take(Infinity).map((place) => ranking.productIds[place]!);
    const matching = ranked.filter(
      (id) => products.has(id) && attributeValues(products.get(id)!, attribute!).includes(value!),
    );
    return [...matching.slice(0, MOST_TRIED), ...index.withTag(tagOf(attribute!, value!), MOST_TRIED)];
  }

  for (const rule of eligibility.rules.pins) {
    const place = positionOf(rule) - eligibility.shown.count;
    if (place > request.limit || selection.room === 0) return;
    if (place < 1) continue;
    for (const productId of contenders(rule).filter((id) => eligibility.allows(id, rows))) {
      const product = products.get(productId);
      if (selection.add({ productId, product, score: 0, cause: { kind: 'pinned' }, isFiller: false, rule })) break;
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
