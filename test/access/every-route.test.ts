import fc from 'fast-check';
import { expect, it } from 'vitest';
import { startShop } from '../support/shop.js';
import { call, operationsOf } from './keyed-shop.js';
import { maybe, valuesFor } from './schema-values.js';

/** `FUZZ_RUNS=2000` searches harder. */
const RUNS = Number(process.env.FUZZ_RUNS ?? 15);

const inUrl = (value) => encodeURIComponent((typeof value === 'string' ? value : JSON.stringify(value)).toWellFormed());

function requestsFor({ path, operation: { parameters = [], requestBody } }, document) {
  const given = parameters.map(({ schema = {}, required }) => maybe(valuesFor(schema, document), required));
  const [content] = Object.values(requestBody?.content ?? {});
  const bodies = content
    ? valuesFor(content.schema ?? {}, document).map((value) => JSON.stringify(value))
    : fc.constant(undefined);
  return fc.tuple(fc.tuple(...given), bodies).map(([values, body]) => {
    let target = `${path}?`;
    parameters.forEach(({ name, in: place }, i) => {
      if (place === 'path') target = target.replace(`{${name}}`, inUrl(values[i]));
      else if (values[i] !== undefined) for (const value of [values[i]].flat()) target += `${name}=${inUrl(value)}&`;
    });
    return { target, body };
  });
}

it(
  'answers whatever its own schemas suggest with a success or a problem document, never a 5xx',
  { timeout: 10_000 * RUNS },
  async () => {
    const shop = await startShop();
    await shop.post(
      '/v1/products',
      ['p1', 'p2'].map((id) => ({ id, name: 'Tea', price: 2, attributes: { category: '2' } })),
    );
    await shop.post('/v1/users', { id: 'u1', sex: 'f', age: 30 });
    await shop.send(
      ['p1', 'p2'].map((productId) => ({ userId: 'u1', productId, action: 'buy', time: '2026-03-01T10:00:00Z' })),
    );
    const document = await shop.get('/openapi.json');

    const faults = [];
    const succeeded = new Set();
    // What deletes comes last, so that the others have something to read.
    for (const route of operationsOf(document).sort((a, b) => (a.method === 'DELETE') - (b.method === 'DELETE'))) {
      const [type = 'application/json'] = Object.keys(route.operation.requestBody?.content ?? {});
      const drawn = fc.sample(requestsFor(route, document), { seed: 7, numRuns: RUNS });
      for (const { target, body } of new Map(drawn.map((one) => [JSON.stringify(one), one])).values()) {
        const { status, body: reply } = await call(shop, route.method, target, { 'content-type': type }, body);
        if (status < 300) succeeded.add(route);
        if (status >= 500 || (status >= 400 && reply.status !== status))
          faults.push(`${status} ${route.method} ${target} ${body}`);
      }
    }
    await shop.close();
    expect(faults).toEqual([]);
    // The rest take the id of something made earlier, such as an upload.
    expect(succeeded.size).toBeGreaterThan(0.75 * operationsOf(document).length);
  },
);
