// The product index on a generated catalogue, at a tenth of its size and whole: CPU time to build, memory, and CPU time
// per lookup, which should hardly grow.
//
//   node --expose-gc test/bench/alike.mjs [PRODUCTS]
import { CatalogueMirror } from '../../dist/services/ports/catalogue-mirror.js';
import { ProductIndex } from '../../dist/services/recommender/product-index/product-index.js';

const LOOKUPS = 2000;
const largest = Number(process.argv[2] ?? 500_000);

let state = 1;
const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
/** Low numbers are the common ones, as with words. */
const skewed = (count) => Math.floor(count ** random());
const cpuMs = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
const heapMegabytes = () => (globalThis.gc?.(), process.memoryUsage().heapUsed / 2 ** 20);

function generate(id) {
  const name = Array.from({ length: 5 }, () => `word${skewed(30_000)}`).join(' ');
  const attributes = { category: `c${skewed(500)}`, brand: `b${skewed(5000)}`, color: `k${skewed(20)}` };
  return { id, name, price: skewed(1000), available: true, attributes };
}

for (const size of [largest / 10, largest]) {
  const catalogue = CatalogueMirror.of(Array.from({ length: size }, (_, i) => generate(`p${i}`)));
  const [heapBefore, started] = [heapMegabytes(), cpuMs()];
  const index = new ProductIndex(catalogue);
  await index.ready();
  const built = `built in ${(cpuMs() - started).toFixed(0)} ms, ${(heapMegabytes() - heapBefore).toFixed(0)} MB`;
  const microsEach = (lookUp) => {
    const from = cpuMs();
    for (let i = 0; i < LOOKUPS; i++) lookUp(`p${Math.floor(random() * size)}`);
    return (((cpuMs() - from) * 1000) / LOOKUPS).toFixed(0);
  };
  const first = microsEach((id) => index.neighbours(id));
  const later = microsEach((id) => index.neighbours(id));
  const alike = microsEach((id) => index.compare(id, 3000));
  console.log(`${size} products: ${built}; neighbours ${first} µs at first, then ${later} µs; alike ${alike} µs`);
}
