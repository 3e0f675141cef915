import { splitTag } from '../../../schema/tags.js';
import { VIA_DISCOUNTED } from '../../../schema/via.js';
import { buildProfile, matchContent, retrieveByAttributes, type Span } from '../retrieval/content-profile.js';
import type { Query } from '../retrieval/query.js';
import {
  featureOf,
  FIRST_TAG,
  FIRST_WORD,
  ITEM_FEATURES,
  postItemFeatures,
  storedFeatures,
  storeItemFeatures,
} from '../state/item-features.js';
import { isSampled } from '../state/numbering.js';
import type { Interaction, Signal } from './signal.js';

type Behaviour = Pick<Signal, 'update' | 'retrieve' | 'measure' | 'explain'>;

/** Reads the article from the catalogue at its first event, and again on a sample of later ones. */
export function refreshItemFeatures({ rows, head, event, product, isNewProduct, eventWeight }: Interaction): void {
  if (event.product && (isNewProduct || (eventWeight > 0 && isSampled(head, 3, 97)))) {
    storeItemFeatures(rows, product, event.product.article ?? event.product);
    if (event.via !== VIA_DISCOUNTED) postItemFeatures(rows, product);
  }
}

function featuresOf({ itemFeatures, rows }: Query, product: number): Uint16Array {
  return itemFeatures?.get(product) ?? (product < 0 ? new Uint16Array(ITEM_FEATURES) : storedFeatures(rows, product));
}

/** The user's latest product that has the feature. */
function latestWith(query: Query, feature: number): number | undefined {
  const { sequence } = query;
  for (let place = 0; place < sequence.length; place++) {
    if (featuresOf(query, sequence.product(place)).includes(feature, FIRST_TAG)) return sequence.product(place);
  }
  return undefined;
}

/** The reason is the attribute value that counted most, checked against the catalogue since features are only hashes. */
const sharedAttributes = (span: Span): Behaviour => ({
  update: refreshItemFeatures,
  retrieve: retrieveByAttributes,
  measure: (shortlist) => shortlist.once(matchContent).attributes[span],
  explain({ shortlist, product, catalogue }) {
    const profile = shortlist.once(buildProfile);
    const weightOf = (tag: string) => profile.weightOf(featureOf(tag), span);
    const [tag] = catalogue.tagsOf(product).sort((a, b) => weightOf(b) - weightOf(a));
    if (!tag || !weightOf(tag)) return undefined;
    const seed = latestWith(shortlist.query, featureOf(tag));
    if (!seed || !catalogue.tagsOf(seed).includes(tag)) return undefined;
    return { kind: span === 'lastStep' ? 'alike' : 'attribute', productId: catalogue.idOf(seed), ...splitTag(tag) };
  },
});

const sharedWords = (span: Span): Behaviour => ({
  update: refreshItemFeatures,
  measure: (shortlist) => shortlist.once(matchContent).words[span],
  explain({ shortlist, product, catalogue }) {
    const profile = shortlist.once(buildProfile);
    const words = [...featuresOf(shortlist.query, product).subarray(FIRST_WORD, ITEM_FEATURES)].filter(Boolean);
    const [word] = words.sort((a, b) => profile.weightOf(b, span) - profile.weightOf(a, span));
    const seed = word && latestWith(shortlist.query, word);
    return seed ? { kind: 'alike', productId: catalogue.idOf(seed) } : undefined;
  },
});

/** What a product's catalogue entry shares with those of the user's products. */
export const contentSignals: Signal[] = [
  {
    name: 'attributes-last',
    label: { en: 'Attributes like the last product', zh: '属性与上一件商品相似' },
    scale: 1,
    prior: 0.8,
    ...sharedAttributes('lastStep'),
  },
  {
    name: 'attributes-history',
    label: { en: 'Attributes like the history', zh: '属性与历史商品相似' },
    scale: 4,
    prior: 0.5,
    ...sharedAttributes('history'),
  },
  {
    name: 'name-last',
    label: { en: 'Name like the last product', zh: '名称与上一件商品相似' },
    scale: 1,
    prior: 0.4,
    ...sharedWords('lastStep'),
  },
  {
    name: 'name-history',
    label: { en: 'Name like the history', zh: '名称与历史商品相似' },
    scale: 4,
    prior: 0.4,
    ...sharedWords('history'),
  },
];
