import type { Database } from 'lmdb';
import { messageOf } from '../../../schema/errors.js';
import { MINUTE_MS } from '../../../schema/time.js';
import { logger } from '../../platform/logger.js';
import { Queue } from '../../platform/turns.js';
import type { Upkeep } from '../../ports/stores.js';
import { tableSettings, type TableSettings } from '../../ports/table-settings.js';
import { backUp } from './backup.js';
import { committed, openJson } from '../../storage/lmdb/database.js';
import { textKey } from '../../storage/lmdb/keys.js';
import { removeImportFromLog } from './import-removal.js';
import { dropExpired, removeFromLog } from './log-pruning.js';
import { rebuildTables } from './rebuild.js';
import type { StoreParts } from './store-parts.js';

const ERASING_KEY = textKey('erasing');

/** Erasing, rebuilding, backing up and dropping old data all go through the whole log, so they take turns. */
export class EmbeddedUpkeep implements Upkeep {
  readonly #turns = new Queue();
  readonly #stopping = new AbortController();
  /** An erasure is noted here first, so that one cut short by a crash is finished at the next start. */
  readonly #unfinished: Database<string[], Buffer>;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly parts: StoreParts,
    private readonly wantedSettings: TableSettings,
  ) {
    this.#unfinished = openJson(parts.walFile, 'upkeep');
    const cutShort = this.#unfinished.get(ERASING_KEY);
    if (cutShort) this.#inBackground(() => this.#erase(cutShort));
  }

  start(): void {
    const { retainLog, retainRejections } = this.parts.config;
    if (!retainLog && !retainRejections) return;
    this.#inBackground(() => dropExpired(this.parts));
    this.#timer = setInterval(() => this.#inBackground(() => dropExpired(this.parts)), MINUTE_MS).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.#timer);
    this.#stopping.abort(new Error('Freshet is stopping'));
    await this.#turns.run(() => undefined);
  }

  erase(userIds: string[]): Promise<void> {
    return this.#turns.run(() => this.#erase([...new Set([...userIds, ...(this.#unfinished.get(ERASING_KEY) ?? [])])]));
  }

  async rebuild(onProgress?: (events: number) => void, settings = this.wantedSettings): Promise<{ events: number }> {
    const events = await this.#turns.run(() =>
      rebuildTables(this.parts, this.#stopping.signal, { settings, onProgress }),
    );
    await this.parts.neighbours.schedule.run();
    return { events };
  }

  async removeImport(importId: string): Promise<void> {
    const { parts } = this;
    await this.#turns.run(async () => {
      const removedRejections = await removeImportFromLog(parts, importId);
      await rebuildTables(parts, this.#stopping.signal, { settings: tableSettings(parts.config), removedRejections });
    });
    await parts.neighbours.schedule.run();
  }

  backup(folder: string): Promise<void> {
    return this.#turns.run(async () => {
      await this.parts.intake.settle();
      await backUp(this.parts.files, folder);
    });
  }

  async #erase(userIds: string[]): Promise<void> {
    const { catalogue, neighbours } = this.parts;
    await committed(this.#unfinished.put(ERASING_KEY, userIds));
    await removeFromLog(this.parts, userIds);
    for (const id of userIds) await catalogue.deleteUser(id);
    await neighbours.turns.run(() => neighbours.removeUsers(userIds));
    await committed(this.#unfinished.remove(ERASING_KEY));
  }

  #inBackground(task: () => Promise<void>): void {
    this.#turns.run(task).catch((error: unknown) => logger.error(`upkeep failed: ${messageOf(error)}`));
  }
}
