import { ForbiddenException, Inject, Injectable } from '@nestjs/common';
import type { Reason, RecommendationQuery, RecommendedItem } from '../../../schema/api/recommendations.js';
import type { Rule } from '../../../schema/api/rules.js';
import type { Product } from '../../../schema/catalogue.js';
import type { Config } from '../../../schema/config/index.js';
import { quote } from '../../../schema/errors.js';
import { AttributePrivacy } from '../../platform/attribute-privacy.js';
import type { Stores } from '../../ports/stores.js';
import { withoutAttribute } from '../../recommender/reasons.js';
import { RULES } from '../../recommender/shop-rules.js';
import { CONFIG, STORES } from '../tokens.js';

/** Keeps private attributes out of what a browser asks and is told. Items may be shared, so they are never changed. */
@Injectable()
export class PublicLists {
  readonly #privacy: AttributePrivacy;
  readonly #products = new WeakMap<Product, Product>();

  constructor(
    @Inject(STORES) private readonly stores: Stores,
    @Inject(CONFIG) config: Config,
  ) {
    this.#privacy = new AttributePrivacy(config);
  }

  /** Goes by the name alone, so a refusal does not tell whether any product has the attribute. */
  check({ filter, maxPer }: RecommendationQuery): void {
    for (const text of filter) this.#checkName('filter', text.slice(0, text.indexOf(':')));
    for (const text of maxPer) this.#checkName('maxPer', text.slice(0, text.lastIndexOf(':')));
  }

  redact(items: readonly RecommendedItem[]): RecommendedItem[] {
    return items.map((item) => ({
      ...item,
      reason: this.#reason(item.reason),
      product: item.product && this.#product(item.product),
    }));
  }

  #checkName(parameter: string, attribute: string): void {
    if (!this.#privacy.isPrivate(attribute)) return;
    throw new ForbiddenException(
      `${parameter}: ${quote(attribute)} is private to the admin key; see privateAttributes and publicAttributes`,
    );
  }

  #product(product: Product): Product {
    let shown = this.#products.get(product);
    if (!shown) {
      const all = Object.entries(product.attributes);
      const open = all.filter(([name]) => !this.#privacy.isPrivate(name));
      // An imported SKU or barcode is both an attribute and one of the other ids.
      const secrets = all.flatMap(([name, values]) => (this.#privacy.isPrivate(name) ? values : []));
      const otherIds = product.otherIds?.filter((id) => !secrets.includes(id));
      shown = open.length === all.length ? product : { ...product, otherIds, attributes: Object.fromEntries(open) };
      this.#products.set(product, shown);
    }
    return shown;
  }

  #reason(reason: Reason): Reason {
    const { kind, attribute, ruleId } = reason;
    // A demographic reason's attribute is the shopper's own, and no product's.
    const isPrivate = attribute !== undefined && kind !== 'demographic' && this.#privacy.isPrivate(attribute);
    const shown = isPrivate ? withoutAttribute(reason) : reason;
    return ruleId === undefined || this.#isPublicRule(ruleId) ? shown : { ...shown, ruleId: undefined };
  }

  /** The id of a rule on an attribute marks the products that have its value, and often spells the value out. */
  #isPublicRule(id: string): boolean {
    const rule = this.stores.catalogue.lastView().documents(RULES).get(id) as Rule | undefined;
    return rule !== undefined && (rule.attribute === undefined || !this.#privacy.isPrivate(rule.attribute));
  }
}
