import { expect, test } from 'vitest';
import { Calendar, GRAINS } from '../../schema/calendar.js';
import { DAY, iso, MINUTE } from '../support/sample-shop.js';

test.each([
  ['a skipped midnight', 'America/Sao_Paulo', '2018-11-04T12:00Z', 'day', '2018-11-04T03:00Z'],
  ['a repeated midnight', 'America/Havana', '2025-11-02T12:00Z', 'day', '2025-11-02T04:00Z'],
  ['the first 2 a.m.', 'Europe/Berlin', '2025-10-26T00:30Z', 'hour', '2025-10-26T00:00Z'],
  ['the second 2 a.m.', 'Europe/Berlin', '2025-10-26T01:30Z', 'hour', '2025-10-26T01:00Z'],
  ['a month that began on another offset', 'Europe/Berlin', '2025-10-30T12:00Z', 'month', '2025-09-30T22:00Z'],
  ['an offset of 45 minutes', 'Asia/Kathmandu', '2025-01-01T00:10Z', 'hour', '2024-12-31T23:15Z'],
])('%s', (_, zone, time, grain, start) => {
  expect(iso(Calendar.of(zone).buckets(Date.parse(time))[grain])).toBe(iso(Date.parse(start)));
});

test.each([
  ['Europe/Berlin', '2025-03-29'],
  ['America/Sao_Paulo', '2018-02-16'],
  ['Australia/Lord_Howe', '2025-04-04'],
  ['Australia/Lord_Howe', '2025-10-03'],
])('buckets in %s meet end to end over the clock change after %s', (zone, date) => {
  const calendar = Calendar.of(zone);
  for (let time = Date.parse(date); time < Date.parse(date) + 3 * DAY; time += 25 * MINUTE) {
    for (const grain of GRAINS) {
      const [start, next] = [calendar.buckets(time)[grain], calendar.next(grain, time)];
      expect(start <= time && time < next).toBe(true);
      expect([calendar.buckets(next - 1)[grain], calendar.buckets(next)[grain]]).toEqual([start, next]);
    }
  }
});
