import { useEffect, useState } from 'react';
import type { HEARTBEAT_MS, LiveSnapshot } from '../../schema/api/analytics-live.js';
import { queryClient, SESSION_PATH } from '../api/queries.js';

const HEARTBEAT: typeof HEARTBEAT_MS = 5000;
const SILENCE_MS = 3 * HEARTBEAT;
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 5000;

export interface LiveFeed {
  snapshot?: LiveSnapshot;
  state: 'connecting' | 'live' | 'lost' | 'fault';
  /** When the snapshot was last known to be current. */
  currentAt?: number;
  /** What the service said when a store failed. */
  fault?: string;
}

/**
 * EventSource gives up for good after an error status, such as a proxy's 502 during a restart, and never notices a
 * connection that has gone silent. So it is replaced by hand in both cases.
 */
function follow(report: (change: Partial<LiveFeed>) => void): () => void {
  let source: EventSource;
  let timer: ReturnType<typeof setTimeout>;
  let retryMs = FIRST_RETRY_MS;

  function next(step: () => void, delayMs: number) {
    clearTimeout(timer);
    timer = setTimeout(step, delayMs);
  }

  function lose() {
    // Only an error status closes it, and that may be a 401.
    if (source.readyState === EventSource.CLOSED) void queryClient.invalidateQueries({ queryKey: [SESSION_PATH] });
    source.close();
    report({ state: 'lost' });
    next(connect, retryMs);
    retryMs = Math.min(2 * retryMs, LONGEST_RETRY_MS);
  }

  function connect() {
    let isFaulty = false;
    const on = (name: string, read: (data: string) => Partial<LiveFeed>) =>
      source.addEventListener(name, ({ data }) => {
        if (name !== 'heartbeat') isFaulty = name === 'fault';
        retryMs = FIRST_RETRY_MS;
        next(lose, SILENCE_MS);
        report({ ...read(data), ...(isFaulty ? { state: 'fault' } : { state: 'live', currentAt: Date.now() }) });
      });
    source = new EventSource('/v1/live');
    source.addEventListener('error', lose);
    on('snapshot', (data) => ({ snapshot: JSON.parse(data) }));
    on('heartbeat', () => ({}));
    on('fault', (data) => ({ fault: JSON.parse(data).detail }));
    next(lose, SILENCE_MS);
  }

  connect();
  return () => {
    clearTimeout(timer);
    source.close();
  };
}

export function useLiveFeed(): LiveFeed {
  const [feed, setFeed] = useState<LiveFeed>({ state: 'connecting' });
  useEffect(() => follow((change) => setFeed((before) => ({ ...before, ...change }))), []);
  return feed;
}
