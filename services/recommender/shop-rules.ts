import type { Rule } from '../../schema/api/rules.js';
import type { Product } from '../../schema/catalogue.js';
import { compareIds } from '../../schema/id.js';
import { attributeValues } from '../../schema/tags.js';

/** The catalogue's collection of Rule documents. */
export const RULES = 'rules';

const DEFAULT_BOOST = 2;
const NONE: readonly Rule[] = [];

/** Rules of one effect, found by what they aim at. */
class Targets {
  readonly size: number;
  readonly #byProduct = new Map<string, Rule[]>();
  readonly #byAttribute = new Map<string, Map<string, Rule[]>>();

  constructor(rules: Rule[]) {
    this.size = rules.length;
    for (const rule of rules) {
      const { productId, attribute, value } = rule;
      if (attribute !== undefined && !this.#byAttribute.has(attribute)) this.#byAttribute.set(attribute, new Map());
      const targets = attribute === undefined ? this.#byProduct : this.#byAttribute.get(attribute)!;
      const target = productId ?? value!;
      targets.set(target, [...(targets.get(target) ?? []), rule]);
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

  constructor(rules: Rule[]) {
    const having = (effect: Rule['effect']) => rules.filter((rule) => rule.effect === effect);
    this.pins = having('pin').sort((a, b) => positionOf(a) - positionOf(b));
    this.boosts = new Targets(having('boost'));
    this.burials = new Targets(having('bury'));
    this.hidden = new Targets(having('hide'));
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
  byPlacement: Map<string | undefined, RulesInForce>;
}

function stretchAround(now: number, rules: Rule[]): Stretch {
  const edges = rules.flatMap(({ from, to }) => [from, to]).flatMap((time) => (time ? Date.parse(time) : []));
  const current = rules
    .filter(({ from, to }) => (!from || Date.parse(from) <= now) && (!to || now < Date.parse(to)))
    .sort((a, b) => compareIds(a.id, b.id));
  const placements = new Set([undefined, ...current.map((rule) => rule.placement)]);
  const inForce = (placement?: string) =>
    new RulesInForce(current.filter((rule) => rule.placement === undefined || rule.placement === placement));
  return {
    from: Math.max(...edges.filter((edge) => edge <= now)),
    to: Math.min(...edges.filter((edge) => edge > now)),
    byPlacement: new Map([...placements].map((placement) => [placement, inForce(placement)])),
  };
}

const NO_RULES = new RulesInForce([]);
/** A changed collection is a new Map, so a changed rule is never served from here. */
const stretches = new WeakMap<object, Stretch>();

export function rulesInForce(documents: ReadonlyMap<string, unknown>, placement: string | undefined, now: number) {
  if (documents.size === 0) return NO_RULES;
  let stretch = stretches.get(documents);
  if (!stretch || now < stretch.from || now >= stretch.to) {
    stretches.set(documents, (stretch = stretchAround(now, [...documents.values()] as Rule[])));
  }
  return stretch.byPlacement.get(placement) ?? stretch.byPlacement.get(undefined)!;
}
