import type { Named } from '../schema/articles.js';
import type { Product, User } from '../schema/catalogue.js';
import type { Config } from '../schema/config/index.js';
import type { LoggedEvent } from '../schema/event.js';
import type { ControlRecord } from '../schema/submission.js';
import { productTags, userTags } from '../schema/tags.js';
import type { Message, Send } from './messages.js';
import type { Rows } from './rows/rows.js';

export interface ProductContent {
  name?: string;
  price?: number;
  /** `attribute=value` for every attribute. */
  tags: string[];
  /** Those of the configured profile attributes. */
  profileTags: string[];
}

/**
 * What the catalogue said of a product when an event passed. An event that names a group gets what its variants share.
 * Only a product's own id brings `profileTags`.
 */
export interface ProductEnrichment extends ProductContent {
  /** The product's own id, if the event named it by one of its `otherIds`. */
  id?: string;
  /** The id of the article, if that is a group. */
  groupId?: string;
  /** Set if the event named the group, and no one variant. */
  isGroup?: true;
  /** The whole article's content, unless it is the same as this. */
  article?: ProductContent;
}

export interface UserEnrichment {
  /** `sex=female`, `age=30s`. */
  tags: string[];
}

export function productEnrichment(product: Product, { profileAttributes }: Config): ProductEnrichment {
  const { name, price, groupId } = product;
  return { name, price, groupId, tags: productTags(product), profileTags: productTags(product, profileAttributes) };
}

/** The enrichment of an event that names a product or a group by `name`. */
export function namedEnrichment(name: string, { article, product }: Named, config: Config): ProductEnrichment {
  const enrichment = productEnrichment(product ?? article.summary, config);
  if (product?.id === name && !article.isGroup) return enrichment;
  const { groupId, ...content } = productEnrichment(article.summary, config);
  return {
    ...enrichment,
    ...(product ? product.id !== name && { id: product.id } : { isGroup: true }),
    groupId,
    profileTags: product?.id === name ? enrichment.profileTags : [],
    article: content,
  };
}

const userKinds = new Map<string, UserEnrichment>();

/** There are only a few dozen kinds of user. Those of one kind share an object, which must not be changed. */
export function userEnrichment(user: User): UserEnrichment {
  const tags = userTags(user);
  const kind = tags.join();
  if (!userKinds.has(kind)) userKinds.set(kind, { tags });
  return userKinds.get(kind)!;
}

/** An accepted event as log-import passes it on: counted once, with all that later jobs need to know. */
export interface JobEvent extends LoggedEvent {
  /** 1 to 3, or 0 for a dislike or a refund. */
  level: number;
  /** The newest event time of its log partition, its own included. */
  streamTime: number;
  product: ProductEnrichment | undefined;
  user: UserEnrichment | undefined;
}

/** As much of an event as can be held for a million of them. */
export type BriefEvent = Pick<JobEvent, 'userId' | 'productId' | 'action' | 'level' | 'time' | 'product' | 'user'>;

/** The group of the product that an event names, or else that product. */
export const articleOf = ({ productId, product }: Pick<JobEvent, 'productId' | 'product'>): string =>
  product?.groupId ?? product?.id ?? productId;

/** A job is deterministic, reads no clock, and keeps no state outside its rows: a batch may be run more than once. */
export interface Job {
  name: string;
  /** Which events share a partition, and so arrive in order. With `none`, one partition sees them all. */
  partitionBy: 'user' | 'product' | 'order' | 'none';
  onEvents?(events: readonly JobEvent[], rows: Rows, config: Config): void;
  /**
   * Work for which order matters only among the events of one user or product, whichever the job is partitioned by.
   * An import holds these events back and groups them, so that a row is touched once for all of its events.
   */
  onEventsByKey?(events: readonly BriefEvent[], rows: Rows, config: Config, send: Send): void;
  /** What other jobs sent to this one. These come in no set order among the events. */
  onMessages?(messages: readonly Message[], rows: Rows, config: Config, send: Send): void;
  /**
   * Control records reach their user's partition, or the only one. A job partitioned by product gets none, and one
   * partitioned by order gets each erasure in every partition.
   */
  onControl?(control: ControlRecord, rows: Rows, config: Config, send: Send): void;
}
