import { LRUCache } from 'lru-cache';
import { userNumbers } from '../../jobs/ranker/state/numbering.js';
import { userSequences } from '../../jobs/ranker/state/user-sequence.js';
import type { RowReader } from '../../jobs/rows/rows.js';
import { userTags } from '../../schema/tags.js';
import { listsReused } from '../platform/metrics.js';
import { Eligibility } from './eligibility.js';
import { makeList } from './list.js';
import type { ListRequest, Sources } from './request.js';
import type { RulesInForce } from './shop-rules.js';

/** So many requests in hand at once are a crowd, and it is taken to last this long. */
const CROWD = 8;
const CROWD_MS = 1000;
/** A kept page is weighed by its key and its items, with their JSON. */
const MOST_BYTES = 64 * 2 ** 20;
const ITEM_BYTES = 800;

type Page = Awaited<ReturnType<typeof makeList>>;

interface Kept {
  page: Page;
  madeAt: number;
  rules: RulesInForce;
  progress: string;
}

/**
 * While requests queue, a page is served again in place of being ranked anew. It lags only in what other shoppers did:
 * the user's next event, a change of rule and a change to the catalogue each end its use.
 */
export class PageReuse {
  readonly #kept = new LRUCache<string, Kept>({ maxSize: MOST_BYTES });
  #inHand = 0;
  #crowdedUntil = 0;
  #catalogueChanges = 0;

  constructor(private readonly mostAgeMs: number) {}

  noteCatalogueChange(): void {
    this.#catalogueChanges++;
    this.#forgetAll();
  }

  /** As `makeList`. `isWhole` tells whether every store has answered so far. */
  async list(request: ListRequest, sources: Sources, isWhole: () => boolean): Promise<Page> {
    const now = performance.now();
    if (++this.#inHand >= CROWD) this.#crowdedUntil = now + CROWD_MS;
    try {
      if (now < this.#crowdedUntil) return await this.#keptOrNew(request, sources, isWhole);
      this.#forgetAll();
      return await makeList(request, sources);
    } finally {
      // Embedded stores answer at once, so requests that arrived together overlap only if each counts for a whole turn.
      setImmediate(() => this.#inHand--);
    }
  }

  async #keptOrNew(request: ListRequest, sources: Sources, isWhole: () => boolean): Promise<Page> {
    const key = JSON.stringify({ ...request, now: undefined, user: request.user && userTags(request.user) });
    const changes = this.#catalogueChanges;
    const madeAt = performance.now();
    const eligibility = new Eligibility(request, sources);
    const { rules } = eligibility;
    const { articles } = sources.catalogue;
    const kept = this.#kept.get(key);
    const isCurrent = kept?.rules === rules && madeAt - kept.madeAt < this.mostAgeMs;
    const [progress, isAllowed] = await sources.read(
      (rows) =>
        [
          progressOf(request.userIds, rows),
          isCurrent &&
            !kept.page.items.map(({ productId }) => eligibility.allows(articles.idOf(productId), rows)).includes(false),
        ] as const,
    );
    if (isAllowed && kept!.progress === progress && isWhole()) {
      listsReused.inc();
      return kept!.page;
    }

    const page = await makeList(request, sources);
    if (isWhole() && changes === this.#catalogueChanges) {
      const size = 2 * key.length + ITEM_BYTES * (page.items.length + 1);
      this.#kept.set(key, { page, madeAt, rules, progress }, { size });
    }
    return page;
  }

  #forgetAll(): void {
    if (this.#kept.size) this.#kept.clear();
  }
}

/** Changes with each event of these users that the ranker takes in, and when one of them is erased. */
function progressOf(userIds: readonly string[], rows: RowReader): string {
  let progress = '';
  for (const userId of userIds) {
    const { number } = rows.get(userNumbers, userId);
    progress += `${number}:${number && rows.get(userSequences, number).events} `;
  }
  return progress;
}
