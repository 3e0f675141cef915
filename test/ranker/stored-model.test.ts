import { describe, expect, it } from 'vitest';
import { openExamples } from '../../jobs/ranker/learning/example.js';
import {
  featureNames,
  FEATURES,
  inputNames,
  INPUTS,
  NAMES,
  OWN_INPUTS,
  ownInputNames,
  weightNames,
} from '../../jobs/ranker/learning/layout.js';
import { learn } from '../../jobs/ranker/learning/learn.js';
import { adagradAccumulators, covariances } from '../../jobs/ranker/learning/optimizers.js';
import { progressRows } from '../../jobs/ranker/learning/progress.js';
import { learnedWeights, servedWeights } from '../../jobs/ranker/learning/weights.js';
import { bytesOf } from '../../jobs/ranker/state/packing.js';
import { MemoryRows } from '../../jobs/rows/memory-rows.js';
import { releasedBytes } from './released.js';

const TABLES = [servedWeights, learnedWeights, covariances, adagradAccumulators, progressRows, openExamples].map(
  (table) => [table.name, table],
);
const stored = (names, ...body) =>
  Buffer.concat([Buffer.from(`${JSON.stringify({ version: 1, ...names })}\n`), ...body]);
const floatsOf = (bytes, Type = Float32Array) => new Type(new Uint8Array(bytes).buffer);
const byName = (names, values) => Object.fromEntries(names.map((name, i) => [name, values[i]]));
const counting = (Type, length) => Type.from({ length }, (_, i) => i + 1);

describe('rows of 0.1.0, which have no header', () => {
  it.each([servedWeights, learnedWeights, adagradAccumulators])('keep each weight of $name', (table) => {
    const old = floatsOf(releasedBytes(table));
    // 54 linear weights, 62 × 32 inner, 32 outer, and 72 of the return model.
    expect(byName(weightNames(NAMES), table.decode(releasedBytes(table)))).toMatchObject({
      'linear/log:next': old[0],
      'linear/share:trend-30m': old[25],
      'inner/log:after-last/3': old[54 + 6 * 32 + 3],
      'inner/context:bias/0': old[54 + 54 * 32],
      'outer/31': old[54 + 62 * 32 + 31],
      'return/own:interest': old.at(-1),
    });
  });

  it('keep the covariance, the progress and the open example', () => {
    const [next, trend] = ['log:next', 'share:trend-30m'].map((name) => featureNames(NAMES).indexOf(name));
    const covariance = covariances.decode(releasedBytes(covariances));
    expect(covariance[next * FEATURES + trend]).toBe(floatsOf(releasedBytes(covariances), Float64Array)[25]);

    const { lessons, influence, ...rest } = JSON.parse(releasedBytes(progressRows).toString());
    const progress = progressRows.decode(releasedBytes(progressRows));
    expect(progress).toMatchObject({ examples: lessons, ...rest });
    expect(byName(NAMES.signals, progress.influence)).toMatchObject({ next: influence[0], 'trend-30m': influence[12] });

    const { products, inputs, ownProducts, ownInputs } = openExamples.decode(releasedBytes(openExamples));
    const bias = inputNames(NAMES).indexOf('context:bias');
    expect(products.length * ownProducts.length).toBeGreaterThan(1);
    expect(products.map((_, i) => inputs[i * INPUTS + bias])).toEqual(products.map(() => 1));
    expect(ownProducts.map((_, i) => ownInputs[i * OWN_INPUTS + bias])).toEqual(ownProducts.map(() => 1));
  });

  it.each(TABLES)('are stored again with their names: %s', (_, table) => {
    const row = table.decode(releasedBytes(table));
    const bytes = Buffer.from(table.encode(row));
    expect(row).not.toEqual(table.empty());
    expect(JSON.parse(bytes.toString('utf8', 0, bytes.indexOf('\n')))).toEqual({ version: 1, ...NAMES });
    expect(table.decode(bytes)).toEqual(row);
  });
});

describe('a model stored with other inputs, in another order', () => {
  const changed = (names, lacking) => ['retired', ...names.filter((name) => name !== lacking).reverse(), 'dropped'];
  const other = {
    signals: changed(NAMES.signals, 'next'),
    context: changed(NAMES.context, 'idle-time'),
    own: changed(NAMES.own, 'count'),
  };
  /** Each value of this build's layout: the stored one, or else the default. */
  const expected = (namesOf, values, fallback) => {
    const old = byName(namesOf(other), values);
    return namesOf(NAMES).map((name) => old[name] ?? fallback(name));
  };
  const values = counting(Float32Array, weightNames(other).length);

  it.each([servedWeights, learnedWeights])('keeps $name, and starts new inputs outside the hidden layer', (table) => {
    const priors = { 'linear/log:next': 0.8, 'linear/share:next': 0.8, 'return/own:count': 0.8 };
    expect([...table.decode(stored(other, bytesOf(values)))]).toEqual(
      expected(weightNames, values, (name) => Math.fround(priors[name] ?? 0)),
    );
  });

  it('keeps the Adagrad accumulator', () => {
    expect([...adagradAccumulators.decode(stored(other, bytesOf(values)))]).toEqual(
      expected(weightNames, values, () => 0),
    );
  });

  it('keeps the covariance, and gives a new feature the prior variance', () => {
    const old = featureNames(other);
    const matrix = counting(Float64Array, old.length ** 2);
    const cell = (a, b) =>
      old.includes(a) && old.includes(b) ? matrix[old.indexOf(a) * old.length + old.indexOf(b)] : a === b ? 0.3 : 0;
    const names = featureNames(NAMES);
    expect([...covariances.decode(stored(other, bytesOf(matrix)))]).toEqual(
      names.flatMap((a) => names.map((b) => cell(a, b))),
    );
  });

  it('keeps the influence of each signal', () => {
    const influence = counting(Array, other.signals.length);
    expect(progressRows.decode(stored(other, Buffer.from(JSON.stringify({ lessons: 7, influence }))))).toEqual({
      examples: 7,
      influence: expected(
        ({ signals }) => signals,
        influence,
        () => 0.8,
      ),
    });
  });

  it('keeps the open example', () => {
    const width = inputNames(other).length;
    const [inputs, own] = [2 * width, ownInputNames(other).length].map((length) => counting(Float32Array, length));
    const line = `${JSON.stringify([{ user: 3, products: [5, 6], ownProducts: [9] }, inputs.length])}\n`;
    const example = openExamples.decode(stored(other, Buffer.from(line), bytesOf(inputs), bytesOf(own)));
    expect([...example.inputs]).toEqual([0, width].flatMap((at) => expected(inputNames, inputs.subarray(at), () => 0)));
    expect([...example.ownInputs]).toEqual(expected(ownInputNames, own, () => 0));
  });
});

it.each(TABLES)('refuses a model of a newer version: %s', (_, table) => {
  expect(() => table.decode(stored({ version: 2 }))).toThrow(/has version 2, .* up to version 1\. Upgrade Freshet/);
});

it.each(TABLES)('reads a row with a number that is not finite as empty: %s', (_, table) => {
  let bytes = releasedBytes(table);
  if (table === progressRows) bytes = Buffer.from(bytes.toString().replace(/\[[^,]+/, '[null'));
  else bytes.fill(0xff, bytes.length - 8);
  expect(table.decode(bytes)).toEqual(table.empty());
});

it('drops an update that overflows, and goes on learning', () => {
  const rows = new MemoryRows();
  const progress = progressRows.empty();
  const example = { ...openExamples.decode(releasedBytes(openExamples)), chosen: [0], newChosen: 1 };
  learn(rows, example, progress);
  const before = rows.get(servedWeights, 0).slice();

  learn(rows, { ...example, inputs: example.inputs.map((value) => value * 3e38) }, progress);
  expect(rows.get(servedWeights, 0)).toEqual(before);
  for (const table of [learnedWeights, covariances, adagradAccumulators]) {
    expect(rows.get(table, 0).every(Number.isFinite)).toBe(true);
  }

  learn(rows, example, progress);
  expect(progress).toMatchObject({ examples: 2, trials: 2 });
  expect(rows.get(servedWeights, 0)).not.toEqual(before);
});
