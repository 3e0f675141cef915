import { instantiateKernels, LANES, type Kernels } from './instantiate.js';

let loaded: { kernels: Kernels; floats: Float32Array } | undefined;

/** The memory holds B, then the product, then A. Strides are in floats. */
function multiplyWith(a: Float32Array, rowStride: number, innerStride: number, b: Float32Array, rows: number) {
  const inner = b.length / LANES;
  if (!rows || !inner) return new Float32Array(0);
  const outAt = b.length;
  const aAt = outAt + rows * LANES;
  if (!loaded || loaded.floats.length < aAt + a.length) {
    const kernels = instantiateKernels(4 * (aAt + a.length));
    loaded = { kernels, floats: new Float32Array(kernels.buffer) };
  }
  const { kernels, floats } = loaded;
  floats.set(b);
  floats.set(a, aAt);
  kernels.multiply(4 * aAt, 4 * rowStride, 4 * innerStride, 0, 4 * outAt, rows, inner);
  return floats.subarray(outAt, aAt);
}

/** A × B, where B is LANES wide. All are stored row by row. The product is valid until the next multiplication. */
export function multiply(a: Float32Array, b: Float32Array): Float32Array {
  const inner = b.length / LANES;
  return multiplyWith(a, inner, 1, b, a.length / inner);
}

/** Aᵀ × B, likewise. */
export function multiplyTransposed(a: Float32Array, b: Float32Array): Float32Array {
  const width = a.length / (b.length / LANES);
  return multiplyWith(a, 1, width, b, width);
}
