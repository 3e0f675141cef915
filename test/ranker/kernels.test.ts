import fc from 'fast-check';
import { expect, it } from 'vitest';
import { LANES } from '../../jobs/kernels/instantiate.js';
import { multiply, multiplyTransposed } from '../../jobs/kernels/multiply.js';
import { placesOfHighest } from '../../jobs/ranker/select.js';
import { featureOf, itemFeaturesOf } from '../../jobs/ranker/state/item-features.js';
import { Random } from '../../services/demo/random.js';

it('selects as a sort would', () => {
  const property = (numbers, most, floor) => {
    const expected = [...numbers.keys()]
      .filter((place) => numbers[place] > floor)
      .sort((a, b) => numbers[b] - numbers[a])
      .slice(0, most)
      .sort((a, b) => a - b);
    expect(placesOfHighest(Float32Array.from(numbers), numbers.length, most, floor)).toEqual(expected);
  };
  const numbers = fc.array(fc.integer({ min: -3, max: 6 }), { maxLength: 40, size: 'max' });
  fc.assert(fc.property(numbers, fc.integer({ min: 1, max: 30 }), fc.constantFrom(0, -Infinity), property), {
    seed: 1,
  });
});

it.each([
  [1, 1],
  [5, 3],
  [64, 62],
  [300, 201],
])('multiplies %i × %i matrices as plain loops would', (height, width) => {
  const random = new Random('matrices');
  const matrix = (size) => Float32Array.from({ length: size }, () => random.between(-9, 9));
  const plainly = (rows, inner, aAt, b) =>
    Array.from({ length: rows * LANES }, (_, at) => {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += aAt(Math.floor(at / LANES), k) * b[k * LANES + (at % LANES)];
      return sum;
    });
  const [a, b, c] = [matrix(height * width), matrix(width * LANES), matrix(height * LANES)];
  expect([...multiply(a, b)]).toEqual(plainly(height, width, (row, k) => a[row * width + k], b));
  expect([...multiplyTransposed(a, c)]).toEqual(plainly(width, height, (row, k) => a[k * width + row], c));
});

it('reads words in a name, and pairs of characters in a Chinese one', () => {
  const features = itemFeaturesOf({ name: 'Red MUG, 3 保温杯', tags: [], profileTags: [] });
  expect([...features].filter(Boolean)).toEqual(['red', 'mug', '保温', '温杯'].map(featureOf));
});
