import type { DateTime } from 'luxon';
import { useApi, type Loading } from '../../api/queries.js';
import type { Query } from '../../api/http.js';
import { useStats } from '../../api/stream-time.js';
import { useOption, useParameter } from '../../app/url-state.js';
import { shopTime } from '../../i18n/calendar.js';
import type { Phrase } from '../../i18n/translate.js';
import { keysOf } from '../../ui/choices.js';

export const RANGE_PARAMETERS = ['range', 'from', 'to'];

export const PRESETS = {
  today: 'Today',
  '7d': 'Last 7 days',
  '30d': 'Last 30 days',
  '90d': 'Last 90 days',
  '12m': 'Last 12 months',
  all: 'All time',
} satisfies Record<string, Phrase>;
export type Preset = keyof typeof PRESETS;

/** Whole days of the shop's calendar, `[from, to)`. */
export interface Range {
  preset: Preset | 'custom';
  from: DateTime;
  to: DateTime;
  days: number;
  /** Stream time, which presets count back from. */
  now: DateTime;
}

function presetStart(preset: Preset, today: DateTime, firstTime: string | null | undefined): DateTime {
  if (preset === 'all') return firstTime ? shopTime(firstTime) : today;
  if (preset === '12m') return today.startOf('month').minus({ months: 11 });
  return preset === 'today' ? today : today.minus({ days: parseInt(preset) - 1 });
}

/** The range in the address: a preset as `range`, or the first and last dates as `from` and `to`. */
export function useRange(): Range {
  const stats = useStats().data;
  const now = shopTime(stats?.streamTime ?? Date.now());
  const [preset] = useOption('range', keysOf(PRESETS), '7d');
  const dates = [shopTime(useParameter('from') ?? ''), shopTime(useParameter('to') ?? '')];
  const isCustom = dates.every((date) => date.isValid);
  const [first, last] = isCustom
    ? dates.toSorted((a, b) => +a - +b)
    : [presetStart(preset, now, stats?.firstTime), now];
  const from = first!.startOf('day');
  const to = last!.plus({ day: 1 }).startOf('day');
  return { preset: isCustom ? 'custom' : preset, from, to, days: Math.round(to.diff(from, 'days').days), now };
}

export const REPORT_REFRESH = { everyMs: 30_000 };

export const rangeQuery = ({ from, to }: Pick<Range, 'from' | 'to'>) => ({
  from: from.toJSDate().toISOString(),
  to: to.toJSDate().toISOString(),
});

/** An analytics route, read for the range in the address. */
export const useReport = <Reply>(name: string, query?: Query): Loading<Reply> =>
  useApi<Reply>(`/v1/analytics/${name}`, { ...rangeQuery(useRange()), ...query }, REPORT_REFRESH);
