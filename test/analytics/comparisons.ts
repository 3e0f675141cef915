import { expect } from 'vitest';
import { DAY_MS, HOUR_MS, isoTime } from '../../schema/time.js';
import { RANGES } from './history.js';
import { FIELDS } from './obvious.js';

/** Each compares some reports, fetched by `ask(name, query)`, with the obvious calculation. */
export const COMPARISONS = {
  async 'headline figures and users, with the period before and the series'(ask, obvious) {
    for (const [name, figures] of [
      ['overview', (from, to) => obvious.headline(from, to)],
      ['users', (from, to) => obvious.users(from, to)],
    ]) {
      for (const { query, from, to, earlier, until, days } of rangesOf(obvious)) {
        const report = await ask(name, days > 400 ? query : { ...query, by: days > 40 ? 'month' : 'day' });
        expect(report).toMatchObject({ from: isoTime(from), to: isoTime(to) });
        expect(report.current).toEqual(figures(from, to));
        expect(report.before).toMatchObject(figures(earlier, until));
        const expected = [];
        for (let start = from, end; start < to; start = end) {
          end = Math.min(to, obvious.dayStart(obvious.local(start).endOf(report.by).toMillis() + 1));
          expected.push({ start: isoTime(start), ...figures(start, end) });
        }
        expect(report.items).toEqual(expected);
      }
    }
  },

  async 'days in progress against the same part of those before'(ask, obvious) {
    for (const days of [1, 2, 3, 4, 7, 70]) {
      const start = obvious.addDays(obvious.streamTime, 1 - days);
      const [from, to] = [obvious.addDays(start, -days), obvious.endBefore(start, Infinity, days)];
      const { before } = await ask('overview', { from: start });
      expect(before).toEqual({ from: isoTime(from), to: isoTime(to), ...obvious.headline(from, to) });
    }
  },

  async 'the funnel'(ask, obvious) {
    for (const { query, from, to } of rangesOf(obvious)) {
      expect((await ask('funnel', query)).items).toEqual(obvious.funnel(from, to));
    }
  },

  async breakdowns(ask, obvious) {
    for (const { query, from, to } of rangesOf(obvious)) {
      for (const by of FIELDS) {
        expect(await ask('breakdown', { ...query, by, limit: 2 })).toMatchObject(obvious.breakdown(by, from, to, 2));
      }
    }
  },

  async 'hot channels and categories'(ask, obvious) {
    for (const by of ['channel', 'category']) {
      for (const [at, hours] of [
        [Date.parse('2025-11-02T06:10Z'), 24],
        [Date.parse('2026-03-08T05:00Z'), 2],
      ]) {
        const end = at - (at % HOUR_MS) + HOUR_MS;
        const ranked = (until) => obvious.breakdown(by, until - hours * HOUR_MS, until).items;
        const items = ranked(end).map((item) => ({
          ...item,
          previousRank: ranked(end - HOUR_MS).findIndex(({ value }) => value === item.value) + 1 || null,
        }));
        expect((await ask('hot', { by, at, hours, limit: 10 })).items).toEqual(items);
      }
    }
  },

  async 'results by strategy and placement'(ask, obvious) {
    for (const { query, from, to, earlier, until } of rangesOf(obvious)) {
      const report = await ask('results', { ...query, limit: 100 });
      expect(report.total).toEqual(obvious.results(from, to));
      expect(report.before).toEqual(obvious.results(earlier, until));
      const clicks = report.series.items.reduce((sum, item) => sum + item.clicks, 0);
      expect(clicks).toBe(report.total.clicks);
      expect(report.shopRevenue).toBe(obvious.headline(from, to).revenue);
      for (const { strategy, ...figures } of report.strategies) {
        expect(figures).toEqual(obvious.results(from, to, (label) => label.strategy === strategy));
      }
      for (const { strategy, placement, ...figures } of report.items) {
        const isSpot = (label) => label.strategy === strategy && (label.placement ?? null) === placement;
        expect(figures).toEqual(obvious.results(from, to, isSpot));
      }
      expect(report.other).toEqual({ impressions: 0, clicks: 0, purchases: 0, revenue: 0 });
    }
  },
};

export function compareArms({ arms }, obvious) {
  for (const arm of arms) {
    const outcomes = obvious.outcomes(arm.name);
    expect(arm.users).toBe(outcomes.length);
    for (const metric of ['conversion', 'revenue', 'clicked']) {
      const sum = outcomes.reduce((total, outcome) => total + outcome[metric], 0);
      expect(arm[metric].mean.value).toBeCloseTo(sum / outcomes.length, 9);
    }
  }
}

function rangesOf(obvious) {
  return RANGES.map(([first, end]) => {
    const [from, to] = [obvious.midnight(first), obvious.midnight(end)];
    const days = Math.round((to - from) / DAY_MS);
    const [earlier, until] = [obvious.addDays(from, -days), obvious.endBefore(from, to, days)];
    return { query: { from: first, to: end }, from, to, days, earlier, until };
  });
}
