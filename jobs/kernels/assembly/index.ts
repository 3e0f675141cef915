// AssemblyScript, compiled to WebAssembly by scripts/build-kernels.mjs: JavaScript has no SIMD, and checks every index.
// The kernels allocate nothing. The caller owns all of the memory, and a `usize` is a byte address in it.
export { scanBlock } from './block-scan';
export { multiply } from './multiply';
export { accumulate, keepBest, keepFrom } from './sparse-dots';
