import type { TrafficList } from '../../../schema/api/stats.js';
import { useApi, type Loading } from '../../api/queries.js';
import { bucketStarts, byStart, type Unit } from '../../i18n/calendar.js';
import { rangeQuery, REPORT_REFRESH, type Range } from '../frame/range.js';
import type { TrafficFigure } from './figures.js';

export type TrafficPoint = Record<TrafficFigure, number> & { start: number };

const MOST_BUCKETS = 10_000;
const QUIET = { events: 0, pv: 0, uv: 0, newUsers: 0 };

/** Every bucket of the range up to stream time. The route leaves out the quiet ones. */
export function useTraffic({ from, to, now }: Range, by: Unit, channel?: string): Loading<TrafficPoint[]> {
  const first = from.startOf(by);
  const query = { by, channel, limit: MOST_BUCKETS, ...rangeQuery({ from: first, to }) };
  const reply = useApi<TrafficList>('/v1/stats/traffic', query, REPORT_REFRESH);
  if (!reply.data || reply.isPlaceholderData) return { ...reply, data: undefined };
  const found = byStart(reply.data.items);
  const newest = Math.max(now.toMillis(), ...found.keys());
  const starts = bucketStarts(first, to, by).filter((start) => start <= newest);
  return { ...reply, data: starts.map((start) => ({ ...(found.get(start) ?? QUIET), start })) };
}

export const isQuiet = (points: TrafficPoint[]): boolean => points.every((point) => point.events === 0);
