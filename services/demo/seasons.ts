import type { Calendar } from '../../schema/calendar.js';
import { DAY_MS, HOUR_MS } from '../../schema/time.js';
import { ARTICLES, type Article } from './products.js';
import { Random } from './random.js';

/** Visits at each hour of the day, from midnight: a quiet night, a lunch break and a busy evening. */
const VISITS_BY_HOUR = [11, 7, 5, 4, 4, 6, 9, 14, 19, 22, 24, 27, 31, 29, 25, 24, 25, 28, 32, 37, 41, 38, 28, 18];
/** From Sunday. */
const WEEKDAY_FACTORS = [1.22, 0.98, 0.92, 0.94, 1, 0.96, 1.14];
const NEWSLETTER_WEEKDAY = 4;
const TRENDS_A_DAY = 3;
const TREND_DAYS = 4;

/** What is the same for every shopper on one day. */
export interface Day {
  busyness: number;
  hasNewsletter: boolean;
  /** How much attention an article gets: its lasting appeal, times any passing trend. */
  attention(article: Article): number;
}

/** Days depend only on their date, so a restart carries on with the same trends. */
export class Seasons {
  #day: (Day & { start: number }) | undefined;

  constructor(private readonly calendar: Calendar) {}

  visitsPerHour(time: number): number {
    const hours = (time - this.calendar.buckets(time).day) / HOUR_MS;
    const [before, after] = [0, 1].map((step) => VISITS_BY_HOUR[(Math.floor(hours) + step) % 24]!) as [number, number];
    return (before + (after - before) * (hours % 1)) * this.dayAt(time).busyness;
  }

  dayAt(time: number): Day {
    const start = this.calendar.buckets(time).day;
    if (this.#day?.start !== start) this.#day = { ...dayOf(Math.round(start / DAY_MS)), start };
    return this.#day;
  }
}

/** Each day a few articles catch on. They peak the day after, and then fade. */
function dayOf(number: number): Day {
  const boosts = new Map<Article, number>();
  for (let age = 0; age < TREND_DAYS; age++) {
    const random = new Random(`trends ${number - age}`);
    for (let i = 0; i < TRENDS_A_DAY; i++) boosts.set(random.pick(ARTICLES), [5, 10, 5, 2][age]!);
  }
  const weekday = new Date(number * DAY_MS).getUTCDay();
  const hasNewsletter = weekday === NEWSLETTER_WEEKDAY;
  return {
    busyness:
      WEEKDAY_FACTORS[weekday]! * (0.92 + 0.16 * new Random(`day ${number}`).next()) * (hasNewsletter ? 1.2 : 1),
    hasNewsletter,
    attention: (article) => article.appeal + 1.5 * (boosts.get(article) ?? 0),
  };
}
