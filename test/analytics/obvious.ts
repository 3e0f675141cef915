import { DateTime } from 'luxon';
import { compareIds } from '../../schema/id.js';
import { DAY_MS, MINUTE_MS } from '../../schema/time.js';
import { PRODUCTS } from './history.js';

// Each figure straight from its definition, by filtering the whole history. None of the product's counting is used.

const distinct = (items) => [...new Set(items)];
const cents = ({ action, value = 0 }) => Math.round(value * 100) * ({ buy: 1, refund: -1 }[action] ?? 0);
const revenue = (events) => events.reduce((sum, event) => sum + cents(event), 0) / 100;
const only = (action, events) => events.filter((event) => event.action === action);
const users = (events) => distinct(events.map(({ personId }) => personId));
const during = (items, from, to) => items.filter(({ time }) => time >= from && time < to);

function groups(items, keyOf) {
  const all = new Map();
  for (const item of items) all.set(keyOf(item), [...(all.get(keyOf(item)) ?? []), item]);
  return [...all.values()];
}
const earliest = (items) => items.toSorted((a, b) => a.time - b.time)[0];

const activity = (events) => ({
  events: events.length,
  pv: only('view', events).length,
  carts: only('cart', events).length,
  purchases: only('buy', events).length,
  revenue: revenue(events),
});

const VALUES = {
  channel: (event) => event.channel,
  source: (event) => event.source,
  category: (event) =>
    PRODUCTS.find(({ id }) => id === event.productId)?.attributes.category ?? event.context?.categoryID,
  city: (event) => event.context?.city,
  browser: (event) => event.context?.browser ?? event.context?.browserType,
};
export const FIELDS = Object.keys(VALUES);

export class Obvious {
  constructor(history, timeZone) {
    Object.assign(this, history);
    this.events = history.events.map((event) => ({ ...event, personId: this.person(event) }));
    this.local = (time) => DateTime.fromMillis(time, { zone: timeZone });
    this.midnight = (date) => this.dayStart(DateTime.fromISO(date, { zone: timeZone }).toMillis());
    this.streamTime = Math.max(...this.events.map(({ time }) => time));
    this.firstEvents = groups(this.events, ({ personId }) => personId).map(earliest);
    this.orders = groups(only('buy', this.events), (buy) => `${buy.userId}|${buy.orderId ?? buy.time}`).map(earliest);

    this.churns = [];
    this.returns = [];
    for (const own of groups(this.events, ({ personId }) => personId)) {
      const days = distinct(own.map(({ time }) => this.dayStart(time))).sort((a, b) => a - b);
      days.forEach((day, i) => {
        const fifthIdleDay = this.addDays(day, 5);
        if (days[i + 1] <= fifthIdleDay) return;
        if (fifthIdleDay <= this.streamTime) this.churns.push({ time: fifthIdleDay });
        if (days[i + 1]) this.returns.push({ time: days[i + 1] });
      });
    }
  }

  /** Where midnight comes twice, the first. */
  dayStart(time) {
    const midnight = this.local(time).startOf('day');
    const hourBefore = midnight.minus({ hours: 1 });
    return (hourBefore.day === midnight.day ? hourBefore : midnight).toMillis();
  }

  addDays(time, days) {
    return this.dayStart(this.local(time).plus({ days }).toMillis());
  }

  /** Where the period before ends. For a range in progress, that is after as much of it as has passed of the range. */
  endBefore(from, to, days) {
    if (this.streamTime < from || this.streamTime >= to) return from;
    const today = this.dayStart(this.streamTime);
    const quarter = 15 * MINUTE_MS;
    return this.addDays(today, -days) + Math.ceil((this.streamTime + 1 - today) / quarter) * quarter;
  }

  headline(from, to) {
    const events = during(this.events, from, to);
    const orders = during(this.orders, from, to).length;
    return {
      events: events.length,
      pv: only('view', events).length,
      uv: users(events).length,
      newUsers: during(this.firstEvents, from, to).length,
      orders,
      estimated: 0,
      averageOrderValue: orders ? Math.round((revenue(only('buy', events)) / orders) * 1e6) / 1e6 : null,
      revenue: revenue(events),
      refunds: Math.abs(revenue(only('refund', events))),
    };
  }

  users(from, to) {
    const active = users(during(this.events, from, to));
    return {
      active: active.length,
      newUsers: during(this.firstEvents, from, to).length,
      returning: users(during(this.firstEvents, -Infinity, from)).filter((userId) => active.includes(userId)).length,
      churned: during(this.churns, from, to).length,
      wonBack: during(this.returns, from, to).length,
    };
  }

  funnel(from, to) {
    let left = users(this.events);
    return ['view', 'cart', 'buy'].map((action) => {
      const did = users(only(action, during(this.events, from, to)));
      left = left.filter((userId) => did.includes(userId));
      return { action, users: left.length, allUsers: did.length };
    });
  }

  breakdown(field, from, to, limit = Infinity) {
    const events = during(this.events, from, to);
    const valuesOf = (event) => [VALUES[field](event) ?? []].flat().map(String);
    const ranked = distinct(events.flatMap(valuesOf))
      .map((value) => [value, events.filter((event) => valuesOf(event).includes(value))])
      .sort((a, b) => b[1].length - a[1].length || compareIds(a[0], b[0]));
    return {
      items: ranked.slice(0, limit).map(([value, own]) => ({ value, ...activity(own) })),
      other: activity(ranked.slice(limit).flatMap(([, own]) => own)),
      none: activity(events.filter((event) => valuesOf(event).length === 0)),
      cutAt: null,
    };
  }

  person({ userId }) {
    return this.aliases.find(({ visitorId }) => visitorId === userId)?.userId ?? userId;
  }

  /** The same person's events for the same product, up to this one's instant. */
  leadingTo(event, action) {
    return only(action, this.events).filter(
      (other) =>
        this.person(other) === this.person(event) && other.productId === event.productId && other.time <= event.time,
    );
  }

  /** The click that a purchase or a refund is credited to. */
  creditedClick(event) {
    if (event.action === 'refund') {
      const purchase = this.leadingTo(event, 'buy').sort((a, b) => b.time - a.time)[0];
      return purchase && this.creditedClick(purchase);
    }
    const spot = ({ label }) => `${label.strategy}:${label.placement ?? ''}`;
    return this.leadingTo(event, 'view')
      .filter(({ label, time }) => label && event.time - time <= 2 * DAY_MS)
      .sort((a, b) => b.time - a.time || compareIds(spot(b), spot(a)))[0];
  }

  results(from, to, counts = (_label) => true) {
    const events = during(this.events, from, to);
    this.credits ??= new Map(this.events.map((event) => [event, this.creditedClick(event)?.label]));
    const credited = events.filter((event) => this.credits.get(event) && counts(this.credits.get(event)));
    const shown = during(this.impressions, from, to)
      .filter(({ label }) => counts(label))
      .flatMap(({ recommendationId, productIds }) => productIds.map((productId) => recommendationId + productId));
    return {
      impressions: distinct(shown).length,
      clicks: only('view', events).filter(({ label }) => label && counts(label)).length,
      purchases: only('buy', credited).length,
      revenue: revenue(credited),
    };
  }

  /** For each person whose first exposure to the test was in this arm, what they did in the three days from then. */
  outcomes(arm) {
    const exposures = [...this.impressions, ...only('view', this.events)].filter(({ label }) => label?.experiment);
    return groups(exposures, (exposure) => this.person(exposure))
      .map((own) => own.sort((a, b) => a.time - b.time || compareIds(a.label.arm, b.label.arm))[0])
      .filter(({ label }) => label.arm === arm)
      .map((first) => {
        const all = during(this.events, first.time, first.time + 3 * DAY_MS);
        const own = all.filter((event) => this.person(event) === this.person(first));
        const refunds = only('refund', own).filter((refund) =>
          this.leadingTo(refund, 'buy').some((buy) => own.includes(buy)),
        );
        return {
          conversion: Number(only('buy', own).length > 0),
          revenue: revenue([...only('buy', own), ...refunds]),
          clicked: Number(only('view', own).some(({ label }) => label?.experiment)),
        };
      });
  }
}
