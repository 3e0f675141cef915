import { addScaled, ROW_BYTES } from './lanes';

/**
 * out[row] = Σ A[row][k] × B[k], for k below `inner`. Rows of B and of `out` hold 32 floats. A[row][k] is at
 * a + row × rowStride + k × innerStride, so swapping the strides transposes A. Both counts are at least 1.
 */
export function multiply(
  a: usize,
  rowStride: usize,
  innerStride: usize,
  b: usize,
  out: usize,
  rows: i32,
  inner: i32,
): void {
  do {
    let sum0 = f32x4.splat(0);
    let sum1 = f32x4.splat(0);
    let sum2 = f32x4.splat(0);
    let sum3 = f32x4.splat(0);
    let sum4 = f32x4.splat(0);
    let sum5 = f32x4.splat(0);
    let sum6 = f32x4.splat(0);
    let sum7 = f32x4.splat(0);
    let factorAt = a;
    let rowAt = b;
    let left = inner;
    do {
      const factor = v128.load32_splat(factorAt);
      sum0 = addScaled(sum0, factor, v128.load(rowAt, 0));
      sum1 = addScaled(sum1, factor, v128.load(rowAt, 16));
      sum2 = addScaled(sum2, factor, v128.load(rowAt, 32));
      sum3 = addScaled(sum3, factor, v128.load(rowAt, 48));
      sum4 = addScaled(sum4, factor, v128.load(rowAt, 64));
      sum5 = addScaled(sum5, factor, v128.load(rowAt, 80));
      sum6 = addScaled(sum6, factor, v128.load(rowAt, 96));
      sum7 = addScaled(sum7, factor, v128.load(rowAt, 112));
      factorAt += innerStride;
      rowAt += ROW_BYTES;
    } while (--left);
    v128.store(out, sum0, 0);
    v128.store(out, sum1, 16);
    v128.store(out, sum2, 32);
    v128.store(out, sum3, 48);
    v128.store(out, sum4, 64);
    v128.store(out, sum5, 80);
    v128.store(out, sum6, 96);
    v128.store(out, sum7, 112);
    out += ROW_BYTES;
    a += rowStride;
  } while (--rows);
}
