import type { StatsReply } from '../../schema/api/stats.js';
import { useApi } from './queries.js';

const WELL_BEHIND_MS = 15 * 60_000;
const DAY_MS = 86_400_000;

export const useStats = () => useApi<StatsReply>('/v1/stats', undefined, { everyMs: 5000 });

const behindMs = (streamTime: string | null | undefined) => (streamTime ? Date.now() - Date.parse(streamTime) : 0);

export const isWellBehind = (streamTime: string | null | undefined): streamTime is string =>
  behindMs(streamTime) > WELL_BEHIND_MS;

/** The time for an event made on these pages. The present would age an old log out of every window. */
export const timeToSend = (streamTime: string | null): string | undefined =>
  streamTime && behindMs(streamTime) > DAY_MS ? streamTime : undefined;
