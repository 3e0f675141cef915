// A row of 32 floats fills eight SIMD registers. Kernels name all eight, since an array would live in memory.

export const ROW_BYTES: usize = 128;

/** sum + factor × values, in each of four lanes. */
export function addScaled(sum: v128, factor: v128, values: v128): v128 {
  return f32x4.add(sum, f32x4.mul(factor, values));
}
