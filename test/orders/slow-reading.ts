import { DAY_MS } from '../../schema/time.js';
import { CATALOGUE, SHOP } from './story.js';

// docs/orders.md, read the obvious way: each order from all that was ever said of it. None of the product's code is used.

const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);
const distinct = (items) => [...new Set(items)];
const exactly = (amount) => Math.round(amount * 1e6) / 1e6 + 0;

const productOf = (name) => CATALOGUE.find(({ id, otherIds }) => id === name || otherIds?.includes(name));
const variantOf = (name) => productOf(name)?.id ?? name;
const articleOf = (name) => productOf(name)?.groupId ?? variantOf(name);
const priceOf = (name) => (productOf(name) ?? CATALOGUE.find(({ groupId }) => groupId === name))?.price;

/** What each way says of an order, most trusted first. */
function reportsOf(story, orderId) {
  const own = (events) => events.filter((event) => event.orderId === orderId);
  const ofEvents = (way, events) => ({
    way,
    userId: events[0]?.userId,
    lines: events.filter(({ action }) => action === 'buy'),
    refunds: events.filter(({ action }) => action === 'refund'),
    isCancelled: events[0]?.status === 'cancelled',
  });
  const [stated] = story.statements.filter(({ id }) => id === orderId).sort((a, b) => b.updatedAt - a.updatedAt);
  const [first = [], ...later] = story.browserEvents.map(own).filter(({ length }) => length);
  const claimed = later.flat().filter(({ action, userId }) => action === 'refund' && userId === first[0].userId);
  const reports = [
    stated && {
      way: 'order',
      userId: stated.userId,
      lines: stated.lines.map((line) => ({ ...line, time: stated.time, currency: stated.currency })),
      refunds: (stated.refunds ?? []).map(({ time, value, lines }) => ({ time, value, ...lines?.[0] })),
      isCancelled: stated.status === 'cancelled',
    },
    ofEvents('file', story.exports.map(own).findLast(({ length }) => length) ?? []),
    ofEvents('server', own(story.serverEvents)),
    ofEvents('browser', [...first, ...claimed]),
  ];
  return reports.filter((report) => report?.lines.length);
}

function purchasesOf({ way, lines }, rate) {
  return lines.map(({ productId, quantity, value, time }) => {
    const units = way === 'browser' ? Math.min(quantity, SHOP.mostUnits) : quantity;
    const most = priceOf(productId) === undefined ? 45 * SHOP.mostUnits : priceOf(productId) * units;
    const paid = (value ?? priceOf(productId) * units) * (rate ?? 1);
    const counted = way === 'browser' && rate ? Math.min(paid, most) : paid;
    return { productId, time, units, value: counted, isEstimated: value === undefined };
  });
}

const inOrder = (a, b) =>
  a.productId === b.productId ? a.value - b.value || a.units - b.units : a.productId < b.productId ? -1 : 1;

function refundsOf({ way, refunds }, purchases, rate) {
  return refunds.flatMap(({ productId, value, time }) => {
    const given = value && value * (rate ?? 1);
    if (!productId) {
      const paid = purchases.filter((line) => line.value > 0).sort(inOrder);
      const valueOf = (some) => sum(some, (line) => line.value);
      const takenBy = (count) =>
        Math.round(exactly((100 * given * valueOf(paid.slice(0, count))) / valueOf(paid))) / 100;
      return paid.map((line, i) => ({ ...line, time, units: 0, value: takenBy(i) - takenBy(i + 1) }));
    }
    const lines = [variantOf, articleOf]
      .map((nameOf) => purchases.filter((line) => nameOf(line.productId) === nameOf(productId)))
      .find(({ length }) => length);
    if (way === 'browser') {
      return lines
        ? {
            productId,
            time,
            units: 1,
            value: -Math.min(
              given,
              sum(lines, (line) => line.value),
            ),
          }
        : [];
    }
    if (given) return { productId, time, units: 1, value: -given };
    if (!lines) return { productId, time, units: 1, value: -priceOf(productId), isInShopCurrency: true };
    const [line] = lines.toSorted(inOrder);
    return { productId, time, units: 1, value: -line.value / line.units };
  });
}

export class SlowReading {
  constructor(story) {
    this.story = story;
    const events = [...story.exports.flat(), ...story.serverEvents, ...story.browserEvents.flat()];
    const ids = distinct([...story.statements.map(({ id }) => id), ...events.map(({ orderId }) => orderId)]);
    this.orders = ids.map((id) => this.#order(id));
    this.placed = this.orders.filter(({ status }) => status === 'placed');
    this.sales = this.placed.flatMap(({ sales }) => sales);

    const stated = story.statements
      .filter(({ status }) => status === 'placed')
      .flatMap(({ userId, time, refunds = [] }) =>
        [time, ...refunds.flatMap((one) => (one.lines ? one.time : []))].map((at) => ({ userId, time: at })),
      );
    this.deeds = [
      ...story.looks,
      ...[...events.filter(({ status }) => status !== 'cancelled'), ...stated].map(({ userId, time }) => ({
        userId,
        time,
      })),
      ...this.placed.map(({ buyer, boughtAt }) => ({ userId: buyer, time: boughtAt, action: 'buy' })),
    ].filter(({ userId }) => userId);
  }

  person(userId) {
    return this.story.ties.find(({ visitorId }) => visitorId === userId)?.userId ?? userId;
  }

  #order(id) {
    const reports = reportsOf(this.story, id);
    const [lead] = reports;
    const { time, currency = SHOP.currency } = lead.lines[0];
    const rate = SHOP.rates[currency];
    const browser = reports.find(({ way }) => way === 'browser');
    const userId = reports.find((report) => report.userId)?.userId ?? null;
    const [buyer, boughtAt] = [browser?.userId ?? userId ?? `the guest of ${id}`, browser?.lines[0].time ?? time];
    const isClicked = (productId) =>
      this.story.looks.some(
        (look) =>
          look.isClick &&
          this.person(look.userId) === this.person(buyer) &&
          articleOf(look.productId) === articleOf(productId) &&
          look.time <= boughtAt &&
          boughtAt - look.time <= 3 * DAY_MS,
      );

    const purchases = purchasesOf(lead, rate);
    const refunder = reports.find(({ refunds }) => refunds.length);
    const refunds = refunder ? refundsOf(refunder, purchases, rate) : [];
    const sales = [...purchases, ...refunds.map((refund) => ({ ...refund, isRefund: true }))].map((sale) => {
      const isConverted = rate || sale.isInShopCurrency;
      const isBought = purchases.some(({ productId }) => articleOf(productId) === articleOf(sale.productId));
      const isCredited = isBought ? isClicked(sale.productId) : undefined;
      return { ...sale, isCredited, value: isConverted ? sale.value : 0, yen: isConverted ? 0 : sale.value };
    });
    const status = lead.isCancelled ? 'cancelled' : 'placed';
    return { id, userId, status, time, buyer, boughtAt, sales, ways: reports.map(({ way }) => way) };
  }

  headline(from = 0, to = Infinity) {
    const during = (items) => items.filter(({ time }) => time >= from && time < to);
    const sales = during(this.sales);
    return {
      uv: distinct(during(this.deeds).map(({ userId }) => this.person(userId))).length,
      orders: during(this.placed).length,
      revenue: exactly(sum(sales, ({ value }) => value)),
      refunds: exactly(sum(sales, ({ isRefund, value }) => (isRefund ? -value : 0))),
      estimated: exactly(sum(sales, ({ isRefund, isEstimated, value }) => (isEstimated && !isRefund ? value : 0))),
    };
  }

  yen() {
    return exactly(sum(this.sales, ({ yen }) => yen));
  }

  funnel() {
    let left = distinct(this.deeds.map(({ userId }) => this.person(userId)));
    return ['view', 'cart', 'buy'].map((action) => {
      const did = distinct(
        this.deeds.filter((deed) => deed.action === action).map(({ userId }) => this.person(userId)),
      );
      left = left.filter((person) => did.includes(person));
      return { action, users: left.length, allUsers: did.length };
    });
  }

  /** Of an article, or with `variantId` of one of its variants. */
  product(articleId, variantId) {
    const own = (items) =>
      items.filter(
        ({ productId }) =>
          articleOf(productId) === articleId && variantOf(productId) === (variantId ?? variantOf(productId)),
      );
    const [looks, sales] = [own(this.story.looks), own(this.sales)];
    return {
      views: looks.filter(({ action }) => action === 'view').length,
      carts: looks.filter(({ action }) => action === 'cart').length,
      units: sum(sales, ({ isRefund, units }) => (isRefund ? 0 : units)),
      returns: sum(sales, ({ isRefund, units }) => (isRefund ? units : 0)),
      revenue: sum(sales, ({ value }) => value),
    };
  }

  creditedPurchases() {
    return this.sales.filter(({ isCredited, isRefund }) => isCredited && !isRefund).length;
  }

  orderList() {
    return this.orders.map(({ id, userId, status, ways, sales }) => {
      const total = (some) => (status === 'placed' ? sum(some, ({ value }) => value) : 0);
      const credited = total(sales.filter(({ isCredited }) => isCredited));
      return { id, userId, status, ways, revenue: total(sales), credited };
    });
  }
}
