import { wasmBase64 } from '#kernels';

/** Node's types leave WebAssembly to the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: object };
};

/** The exports of `assembly/index.ts`, where each is described, and the memory that they work on. */
export interface Kernels {
  buffer: ArrayBuffer;
  multiply(
    a: number,
    rowStride: number,
    innerStride: number,
    b: number,
    out: number,
    rows: number,
    inner: number,
  ): void;
  scanBlock(listed: number, end: number, queries: number, lengths: number, hits: number): number;
  accumulate(postings: number, end: number, weight: number, touched: number): number;
  keepFrom(touched: number, end: number, floor: number): number;
  keepBest(touched: number, end: number, histogram: number, wanted: number): number;
}

/** The floats that `multiply` and `scanBlock` take at once: eight SIMD registers of four. */
export const LANES = 32;

const PAGE_BYTES = 65_536;

let compiled: object | undefined;

/** The kernels, with a zeroed memory of their own of at least `bytes`. */
export function instantiateKernels(bytes: number): Kernels {
  compiled ??= new WebAssembly.Module(Buffer.from(wasmBase64, 'base64'));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  return { ...(exports as Omit<Kernels, 'buffer'>), buffer: memory.buffer };
}
