import type { Article } from '../../../schema/articles.js';
import { articleOf, type JobEvent } from '../../job.js';

// The ranker numbers articles by key. A group's key is marked, so any other key is an id as it was sent: that of a
// product with no group, or a name that the catalogue did not know at the time, or a variant in rows of format 1.

const GROUP_MARK = '\u001f';

export const keyOfArticle = ({ id, isGroup }: Article): string => (isGroup ? GROUP_MARK + id : id);

export const keyOfEvent = (event: JobEvent): string =>
  event.product?.groupId === undefined ? articleOf(event) : GROUP_MARK + event.product.groupId;

/** Undefined for a key that is no group's. */
export const groupOfKey = (key: string): string | undefined => (key[0] === GROUP_MARK ? key.slice(1) : undefined);
