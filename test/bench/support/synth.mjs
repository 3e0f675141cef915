// A seeded shop log of any size, for speed measurements only: it says nothing about accuracy.
//
//   node test/bench/support/synth.mjs FOLDER [EVENTS]
//
// Writes products.csv, users.csv and events.csv: a week of interleaved visits, with one user per 20 events,
// one product per 40, and long-tailed popularity.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const WEEK_MS = 7 * 86_400_000;
const START_MS = Date.UTC(2026, 0, 5);

export function synthesize(folder, events) {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const below = (n) => Math.floor(random() * n);
  const longTail = (n) => Math.min(n - 1, Math.floor(20 * ((n / 20 + 1) ** random() - 1)));
  const users = Math.ceil(events / 20);
  const products = Math.ceil(events / 40);
  const categories = Math.ceil(products / 100);
  const table = (name, header, count, row) =>
    writeFileSync(join(folder, name), `${header}\n${Array.from({ length: count }, (_, i) => row(i)).join('\n')}\n`);

  mkdirSync(folder, { recursive: true });
  table(
    'products.csv',
    'id,name,price,category,brand,color,country,style',
    products,
    (i) =>
      `p${i},Product ${i},${5 + below(200)},category${i % categories},brand${below(300)},color${below(12)},country${below(20)},style${below(8)}`,
  );
  table('users.csv', 'id,sex,age', users, (i) => `u${i},${below(2) ? 'male' : 'female'},${15 + below(55)}`);

  const file = join(folder, 'events.csv');
  const newVisit = () => ({
    user: Math.floor(users * random() ** 1.5),
    product: longTail(products),
    channel: ['web', 'app', 'mini'][below(3)],
  });
  const visits = Array.from({ length: 40 }, newVisit);
  let text = '';
  writeFileSync(file, 'userId,productId,time,action,channel\n');
  for (let n = 0; n < events; n++) {
    const slot = below(visits.length);
    if (random() < 0.15) visits[slot] = newVisit();
    const visit = visits[slot];
    const dice = random();
    const action = dice < 0.85 ? 'view' : dice < 0.95 ? 'cart' : 'buy';
    if (dice < 0.5) visit.product = ((visit.product % categories) + categories * longTail(100)) % products;
    else if (dice < 0.7) visit.product = longTail(products);
    text += `u${visit.user},p${visit.product},${START_MS + Math.floor((n / events) * WEEK_MS)},${action},${visit.channel}\n`;
    if (text.length > 1 << 22 || n === events - 1) {
      appendFileSync(file, text);
      text = '';
    }
  }
  return { users, products };
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  console.log(synthesize(process.argv[2], Number(process.argv[3] ?? 1e6)));
