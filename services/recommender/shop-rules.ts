import { isDeepStrictEqual } from 'node:util';
import type { Rule } from '../../schema/api/rules.js';
import type { Product } from '../../schema/catalogue.js';
import { compareIds } from '../../schema/id.js';
import { attributeValues } from '../../schema/tags.js';
import type { ListCatalogue } from './request.js';

/** The catalogue's collection of Rule documents. */
export const RULES = 'rules';

const DEFAULT_BOOST = 2;
const NONE: readonly Rule[] = [];

/** The products that a rule's `productId` aims at: one, or all of a group. */
type Aim = (name: string) => string[];

/** Rules of one effect, found by what they aim at. */
class Targets {
  readonly size: number;
  readonly #byProduct = new Map<string, Rule[]>();
  readonly #byAttribute = new Map<string, Map<string, Rule[]>>();

  constructor(rules: Rule[], aim: Aim) {
    this.size = rules.length;
    for (const rule of rules) {
      const { productId, attribute, value } = rule;
      if (attribute !== undefined && !this.#byAttribute.has(attribute)) this.#byAttribute.set(attribute, new Map());
      const targets = attribute === undefined ? this.#byProduct : this.#byAttribute.get(attribute)!;
      for (const target of productId === undefined ? [value!] : aim(productId)) {
        targets.set(target, [...(targets.get(target) ?? []), rule]);
      }
    }
  }

  of(productId: string, product: Product | undefined): readonly Rule[] {
    if (this.size === 0) return NONE;
    let rules: readonly Rule[] = this.#byProduct.get(productId) ?? NONE;
    if (!product) return rules;
    for (const [attribute, byValue] of this.#byAttribute) {
      for (const value of attributeValues(product, attribute)) {
        const more = byValue.get(value);
        if (more && !rules.includes(more[0]!)) rules = rules.concat(more);
      }
    }
    return rules;
  }
}

/** The rules that hold for one placement at one time. */
export class RulesInForce {
  /** By position. */
  readonly pins: Rule[];
  readonly boosts: Targets;
  readonly burials: Targets;
  readonly hidden: Targets;

  constructor(rules: Rule[], aim: Aim) {
    const having = (effect: Rule['effect']) => rules.filter((rule) => rule.effect === effect);
    this.pins = having('pin').sort((a, b) => positionOf(a) - positionOf(b));
    this.boosts = new Targets(having('boost'), aim);
    this.burials = new Targets(having('bury'), aim);
    this.hidden = new Targets(having('hide'), aim);
  }

  boostOf(productId: string, product: Product | undefined): number {
    return this.boosts.of(productId, product).reduce((boost, { factor }) => boost * (factor ?? DEFAULT_BOOST), 1);
  }
}

export const positionOf = (pin: Rule): number => pin.position ?? 1;

/** A stretch of time in which no rule starts or ends. The key `undefined` serves every placement that no rule names. */
interface Stretch {
  from: number;
  to: number;
  /** What each name in the rules stood for, and the catalogue's revision when that was last checked. */
  aims: Map<string, string[]>;
  revision: number;
  byPlacement: Map<string | undefined, RulesInForce>;
}

function aimOf(name: string, { articles }: ListCatalogue): string[] {
  const named = articles.resolve(name);
  return named ? (named.product ? [named.product] : named.article.variants).map(({ id }) => id) : [name];
}

/** Whether the names in the rules still stand for the same products. */
function hasSameAims(stretch: Stretch, catalogue: ListCatalogue): boolean {
  if (stretch.revision === catalogue.revision) return true;
  stretch.revision = catalogue.revision;
  return [...stretch.aims].every(([name, ids]) => isDeepStrictEqual(ids, aimOf(name, catalogue)));
}

function stretchAround(now: number, rules: Rule[], catalogue: ListCatalogue): Stretch {
  const aims = new Map<string, string[]>();
  const aim: Aim = (name) => aims.get(name) ?? aims.set(name, aimOf(name, catalogue)).get(name)!;
  const edges = rules.flatMap(({ from, to }) => [from, to]).flatMap((time) => (time ? Date.parse(time) : []));
  const current = rules
    .filter(({ from, to }) => (!from || Date.parse(from) <= now) && (!to || now < Date.parse(to)))
    .sort((a, b) => compareIds(a.id, b.id));
  const placements = new Set([undefined, ...current.map((rule) => rule.placement)]);
  const inForce = (placement?: string) =>
    new RulesInForce(
      current.filter((rule) => rule.placement === undefined || rule.placement === placement),
      aim,
    );
  return {
    from: Math.max(...edges.filter((edge) => edge <= now)),
    to: Math.min(...edges.filter((edge) => edge > now)),
    aims,
    revision: catalogue.revision,
    byPlacement: new Map([...placements].map((placement) => [placement, inForce(placement)])),
  };
}

const NO_RULES = new RulesInForce([], () => []);
/** A changed collection is a new Map, so a changed rule is never served from here. */
const stretches = new WeakMap<object, Stretch>();

export function rulesInForce(catalogue: ListCatalogue, placement: string | undefined, now: number) {
  const documents = catalogue.documents(RULES);
  if (documents.size === 0) return NO_RULES;
  let stretch = stretches.get(documents);
  if (!stretch || now < stretch.from || now >= stretch.to || !hasSameAims(stretch, catalogue)) {
    stretches.set(documents, (stretch = stretchAround(now, [...documents.values()] as Rule[], catalogue)));
  }
  return stretch.byPlacement.get(placement) ?? stretch.byPlacement.get(undefined)!;
}
