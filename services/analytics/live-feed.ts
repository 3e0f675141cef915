import { PassThrough, type Readable } from 'node:stream';
import { HEARTBEAT_MS } from '../../schema/api/analytics-live.js';
import { FreshetError } from '../../schema/errors.js';
import { logger } from '../platform/logger.js';

export const TICK_MS = 400;

interface Viewer {
  stream: PassThrough;
  /** The snapshot or fault that it was last sent, and when it was last sent anything. */
  message?: string;
  sentAt: number;
}

const frame = (event: string, data: unknown) => `event: ${event}\ndata: ${JSON.stringify(data)}\n\n`;

/**
 * Server-sent events for the big screen. One loop makes each snapshot for all viewers, and runs only while there are
 * any. A snapshot is whole, so a viewer that reads slowly just misses some, and nothing piles up for it.
 */
export class LiveFeed {
  readonly #viewers = new Set<Viewer>();
  #message: string | undefined;
  #timer: NodeJS.Timeout | undefined;
  #refreshing: Promise<void> | undefined;
  #closed = false;

  constructor(
    private readonly snapshot: () => Promise<unknown>,
    private readonly mostViewers: number,
  ) {}

  /** Undefined when the feed is full or closed. Destroy the stream to leave. */
  join(): Readable | undefined {
    if (this.#closed || this.#viewers.size >= this.mostViewers) return undefined;
    const viewer: Viewer = { stream: new PassThrough(), sentAt: Date.now() };
    this.#viewers.add(viewer);
    viewer.stream.once('close', () => this.#leave(viewer));
    viewer.stream.write('retry: 2000\n\n');
    if (this.#timer) this.#send(viewer);
    else {
      this.#timer = setInterval(() => this.#tick(), TICK_MS);
      this.#tick();
    }
    return viewer.stream;
  }

  /** Ends every stream, and resolves once the stores are no longer in use. */
  async close(): Promise<void> {
    this.#closed = true;
    for (const viewer of this.#viewers) {
      if (viewer.stream.readableLength) viewer.stream.destroy();
      else viewer.stream.end();
      this.#leave(viewer);
    }
    await this.#refreshing;
  }

  #leave(viewer: Viewer): void {
    this.#viewers.delete(viewer);
    if (this.#viewers.size) return;
    clearInterval(this.#timer);
    this.#timer = this.#message = undefined;
  }

  /** While a store hangs, there is no heartbeat: the screen must not pass for live. */
  #tick(): void {
    this.#refreshing ??= this.#nextMessage().then((message) => {
      this.#refreshing = undefined;
      if (this.#timer) this.#message = message;
      for (const viewer of this.#viewers) this.#send(viewer);
    });
  }

  async #nextMessage(): Promise<string> {
    try {
      return frame('snapshot', await this.snapshot());
    } catch (error) {
      const message = frame('fault', { detail: error instanceof FreshetError ? error.message : 'internal error' });
      if (message !== this.#message) logger.warn({ err: error }, 'the live feed could not be refreshed');
      return message;
    }
  }

  #send(viewer: Viewer): void {
    const { stream } = viewer;
    const isNews = viewer.message !== this.#message;
    if (!stream.writable || stream.writableNeedDrain || (!isNews && Date.now() - viewer.sentAt < HEARTBEAT_MS)) return;
    stream.write(isNews ? this.#message : frame('heartbeat', {}));
    viewer.message = this.#message;
    viewer.sentAt = Date.now();
  }
}
