import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../schema/time.js';
import { QUARTER_MS } from '../rows/periods.js';
import { sumsAt } from '../rows/sums.js';
import type { Changes, DayChanges } from './changes.js';
import { AUDIENCES, DID_RANGE, LONGEST_GAP_DAYS, TOTAL } from './tables.js';

const NEEDS = Object.values(AUDIENCES);

const quarterOf = (entry: number) => Math.floor(entry / DID_RANGE);

/**
 * Brings the counts of users up to date with a change in one user's days. What a day adds to them depends only on that
 * day and earlier ones, so the days from the first change on are taken off as they were, and added as they are.
 */
export function recountUser(changes: Changes, before: number[], after: number[], churnAfterMs: number): void {
  let first = 0;
  while (first < before.length && before[first] === after[first]) first++;
  countDays(changes, before, first, -1, churnAfterMs);
  countDays(changes, after, first, 1, churnAfterMs);
}

function countDays(changes: Changes, days: number[], first: number, sign: number, churnAfterMs: number): void {
  const dayAt = (place: number) => changes.dayOf(quarterOf(days[place]!));
  const churnDay = ({ start }: DayChanges) =>
    changes.dayOf(Math.floor((start + churnAfterMs + 12 * HOUR_MS) / QUARTER_MS));
  const addChurned = (day: DayChanges, users: number) =>
    (day.totalsAt(Math.ceil(day.start / QUARTER_MS))[TOTAL.churned]! += users);

  for (let place = first; place < days.length; place++) {
    const day = dayAt(place);
    const totals = day.totalsAt(quarterOf(days[place]!));
    totals[TOTAL.userDays]! += sign;

    const gap = place ? Math.round((day.start - dayAt(place - 1).start) / DAY_MS) : Infinity;
    if (gap <= LONGEST_GAP_DAYS) {
      const people = sumsAt(day.gaps, quarterOf(days[place]!));
      while (people.length < gap) people.push(0);
      people[gap - 1]! += sign;
    }

    // Each active day books a churn, which the next one calls off if it comes in time.
    addChurned(churnDay(day), sign);
    const due = place ? churnDay(dayAt(place - 1)) : undefined;
    if (!due) totals[TOTAL.newUsers]! += sign;
    else if (day.start > due.start) totals[TOTAL.wonBack]! += sign;
    else addChurned(due, -sign);

    for (let audience = 0; audience < NEEDS.length; audience++) {
      const needs = NEEDS[audience]!;
      if (!(days[place]! & needs)) continue;
      const was = since(days, place - 1, needs);
      const now = since(days, place, needs);
      if (now === was) continue;
      sumsAt(day.moves, dayAt(now).start / MINUTE_MS, NEEDS.length)[audience]! += sign;
      if (was >= 0) sumsAt(day.moves, dayAt(was).start / MINUTE_MS, NEEDS.length)[audience]! -= sign;
    }
  }
}

/** The latest place from which the days up to `last` hold every bit of `needs`, or -1. */
function since(days: number[], last: number, needs: number): number {
  let place = last;
  while (place >= 0 && (needs &= ~days[place]!)) place--;
  return place;
}
