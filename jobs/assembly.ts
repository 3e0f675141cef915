import { compile } from 'watr';

/** Node's types leave WebAssembly to the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: object };
};

const PAGE_BYTES = 65_536;

/**
 * The innermost loops are WebAssembly text, which has SIMD and pays for no bounds checks. This assembles some functions
 * when they are first needed. Each call of the result gives them a zeroed memory of their own, of at least `bytes`.
 */
export function kernel<Functions>(source: string): (bytes: number) => Functions & { buffer: ArrayBuffer } {
  let compiled: object | undefined;
  return (bytes) => {
    compiled ??= new WebAssembly.Module(compile(`(module (import "kernel" "memory" (memory 0)) ${source})`));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    const { exports } = new WebAssembly.Instance(compiled, { kernel: { memory } });
    return { ...(exports as Functions), buffer: memory.buffer };
  };
}
