import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../schema/time.js';
import { Random } from '../../services/demo/random.js';

export const SHOP = { currency: 'EUR', rates: { EUR: 1, USD: 0.5 }, mostUnits: 5 };

export const CATALOGUE = [
  ...['s', 'm', 'l'].map((size) => ({ id: `shirt-${size}`, groupId: 'shirt', price: 20, otherIds: [`sku-${size}`] })),
  { id: 'mug', price: 8.5, otherIds: ['4006381333931'] },
  { id: '灯', price: 45 },
];
const NAMES = ['shirt-s', 'shirt-m', 'sku-l', 'shirt', 'mug', '4006381333931', '灯'];
const STATUSES = { completed: 5, cancelled: 1 };

/** A week of a small shop: what each way reports of each order, what people looked at, and who signed in. */
export function makeStory(seed, now, orders = 60) {
  const random = new Random(seed);
  const users = Array.from({ length: 14 }, (_, i) => `u${i}`);
  const visitors = Array.from({ length: 14 }, (_, i) => `visitor:${String(i).padStart(32, '0')}`);
  const ties = visitors.slice(0, 8).map((visitorId, i) => ({ visitorId, userId: users[i % 5] }));
  const story = { ties, looks: [], statements: [], exports: [[], []], serverEvents: [], browserEvents: [] };
  const past = () => now - random.between(30, 6 * 24) * HOUR_MS - (now % 1000);

  const lineOf = (productId) => {
    const quantity = random.between(1, 3);
    const value = random.pick([quantity * 8.3333, quantity * 7, quantity * 6.25, undefined]);
    return { productId, quantity, value: value && Number(value.toFixed(4)) };
  };
  function someLines() {
    const lines = Array.from({ length: random.between(1, 3) }, () => lineOf(random.pick(NAMES)));
    return random.chance(0.15) ? [...lines, { productId: 'voucher', quantity: 1, value: -2.5 }] : lines;
  }
  const refundOf = ([{ productId }], value = random.pick([3, undefined])) => ({ productId, quantity: 1, value });

  for (let number = 0; number < orders; number++) {
    const [orderId, time] = [`o${number}`, past()];
    const userId = random.chance(0.25) ? undefined : random.pick(users);
    const currency = random.key({ EUR: 3, USD: 1, JPY: 0.6, '': 3 }) || undefined;
    const priced = (lines) => lines.map((line) => ({ ...line, value: line.value ?? (currency ? 4 : undefined) }));
    let lines = priced(someLines());
    const amended = () => (lines = random.chance(0.4) ? priced(someLines()) : lines);
    const order = { orderId, userId, time, currency };
    const refundedAt = time + DAY_MS;

    if (random.chance(0.5)) {
      // The public key posts only the present. Dated a little ahead, these stay within that for nine minutes.
      const [reportedAt, first] = [now + 4 * MINUTE_MS + number * 10, random.pick(visitors)];
      const claims = lines.map((line) => (random.chance(0.15) ? { ...line, value: 1e6, quantity: 900 } : line));
      const reports = [first, first, random.pick(visitors)].slice(0, random.between(1, 3));
      reports.forEach((visitorId, i) => {
        const report = { ...order, userId: visitorId, time: reportedAt + i, action: 'buy' };
        story.browserEvents.push(claims.map((line) => ({ ...report, ...line })));
      });
      const claim = { ...order, time: reportedAt + 5, action: 'refund', ...refundOf(lines, 1e6) };
      if (random.chance(0.3))
        story.browserEvents.push([{ ...claim, userId: random.pick([first, `visitor:${'f'.repeat(32)}`]) }]);
    }
    if (userId && random.chance(0.4)) {
      for (const line of amended()) story.serverEvents.push({ ...order, ...line, action: 'buy' });
      if (random.chance(0.3))
        story.serverEvents.push({ ...order, ...refundOf(lines), time: refundedAt, action: 'refund' });
    }
    for (const rows of story.exports) {
      if (!random.chance(0.3)) continue;
      const status = random.key(STATUSES);
      for (const line of amended()) rows.push({ ...order, ...line, action: 'buy', status });
    }
    for (let version = random.pick([0, 0, 0, 1, 2, 3]); version > 0; version--) {
      const status = random.chance(0.2) ? 'cancelled' : 'placed';
      const statement = {
        id: orderId,
        userId,
        time,
        currency,
        status,
        lines: amended(),
        updatedAt: time + version * 1000,
      };
      const refund = random.pick([{ lines: [refundOf(lines)] }, { value: 1.5 }, undefined, undefined]);
      story.statements.push({ ...statement, refunds: refund && [{ id: 'r', time: refundedAt, ...refund }] });
    }
  }
  for (let i = 0; i < 4 * orders; i++) {
    const action = random.key({ view: 3, cart: 1 });
    const look = { userId: random.pick([...users, ...visitors]), productId: random.pick(NAMES), action, time: past() };
    story.looks.push({ ...look, isClick: action === 'view' && random.chance(0.4) });
  }
  return story;
}
