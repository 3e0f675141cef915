import { messageOf } from '../../../schema/errors.js';
import { logger } from '../../platform/logger.js';
import { CatalogueMirror } from '../../ports/catalogue-mirror.js';
import { shareRuns } from '../calls/server-calls.js';
import { QUICK_MS, SLOW_MS, type Database } from './database.js';
import { adoptEdits, adoptEditsIfDue } from './direct-edits.js';
import { changesSince, currentVersion, type Changes } from './versions.js';

const TICK_MS = 1000;

/** Keeps this process's mirror of the products and documents up with the tables. */
export class Follower {
  readonly mirror = new CatalogueMirror();
  #version: number | undefined;
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  constructor(private readonly database: Database) {}

  /** One read of one row, shared by all who are waiting, unless something has changed. */
  readonly catchUp = shareRuns(async () => {
    // A shop may fill the tables in SQL and start Freshet the next moment.
    if (this.#version === undefined) await adoptEdits(this.database);
    const version = await this.database.session('view', QUICK_MS, currentVersion);
    if (version === this.#version) return this.mirror;
    const wasRestored = version < (this.#version ?? 0);
    const since = wasRestored ? 0 : (this.#version ?? 0);
    const changes = await this.database.session('changes', SLOW_MS, (sql) => changesSince(sql, since));
    // A database that was put back to an earlier state may never have heard of what the mirror holds.
    if (wasRestored) this.mirror.forgetAllBut(changes.products);
    this.#apply(changes);
    this.#version = version;
    if (!this.#timer) this.#scheduleTick();
    return this.mirror;
  });

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }

  #apply({ products, documents }: Changes): void {
    for (const [id, product] of products) {
      if (product) this.mirror.setProduct(product);
      else this.mirror.deleteProduct(id);
    }
    for (const { collection, id, value } of documents) this.mirror.setDocument(collection, id, value);
  }

  #scheduleTick(): void {
    if (this.#stopped) return;
    const tick = () =>
      adoptEditsIfDue(this.database)
        .catch((error: unknown) => logger.debug({ fault: messageOf(error) }, 'edits made in SQL cannot be read'))
        .finally(() => this.#scheduleTick());
    this.#timer = setTimeout(tick, TICK_MS).unref();
  }
}
