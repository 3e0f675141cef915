import { compile } from 'watr';

/** Queries multiplied at once: eight SIMD registers of four floats. */
export const LANES = 32;
/** A hit is the row, a bit for each lane that passed, and the LANES dot products, each in four bytes. */
export const HIT_WORDS = 2 + LANES;

const eachRegister = (code: (register: number, offset: number) => string) =>
  Array.from({ length: LANES / 4 }, (_, register) => code(register, 16 * register)).join('\n');

/**
 * The inner loop of BlockProduct, in WebAssembly because JavaScript has no SIMD. All arguments are byte addresses.
 *
 *   for each row from $row up to $end:          a row is (first entry, length |b|), and ends where the next begins
 *     dots = Σ value × block[column]            an entry is (the address of its column's LANES floats, value)
 *     if any dot ≥ its lane's floor × |b|, append a hit at $hit
 *   return the address after the last hit
 */
const SOURCE = `(module
  (import "block" "memory" (memory 1))
  (func (export "scan") (param $row i32) (param $end i32) (param $floors i32) (param $hit i32) (result i32)
    (local $entry i32) (local $stop i32) (local $column i32) (local $factor v128)
    ${eachRegister((r) => `(local $dots${r} v128) (local $passed${r} v128)`)}
    (loop $rows
      (local.set $entry (i32.load (local.get $row)))
      (local.set $stop (i32.load offset=8 (local.get $row)))
      ${eachRegister((r) => `(local.set $dots${r} (v128.const i32x4 0 0 0 0))`)}
      (loop $entries
        (local.set $column (i32.load (local.get $entry)))
        (local.set $factor (v128.load32_splat offset=4 (local.get $entry)))
        ${eachRegister(
          (r, offset) => `(local.set $dots${r} (f32x4.add (local.get $dots${r})
            (f32x4.mul (local.get $factor) (v128.load offset=${offset} (local.get $column)))))`,
        )}
        (br_if $entries (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 8))) (local.get $stop))))

      (local.set $factor (v128.load32_splat offset=4 (local.get $row)))
      (v128.const i32x4 0 0 0 0)
      ${eachRegister(
        (r, offset) => `(local.tee $passed${r} (f32x4.ge (local.get $dots${r})
          (f32x4.mul (local.get $factor) (v128.load offset=${offset} (local.get $floors))))) (v128.or)`,
      )}
      (if (v128.any_true) (then
        (i32.store (local.get $hit) (local.get $row))
        (local.get $hit) (i32.const 0)
        ${eachRegister((r) => `(i32.shl (i32x4.bitmask (local.get $passed${r})) (i32.const ${4 * r})) (i32.or)`)}
        (i32.store offset=4)
        ${eachRegister((r, offset) => `(v128.store offset=${8 + offset} (local.get $hit) (local.get $dots${r}))`)}
        (local.set $hit (i32.add (local.get $hit) (i32.const ${4 * HIT_WORDS})))))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 8))) (local.get $end))))
    (local.get $hit)))`;

/** The rows scanned must be at least one, and none of them empty. */
export type Scan = (row: number, end: number, floors: number, hit: number) => number;

/** Node's types leave WebAssembly to the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: { scan: Scan } };
};

const PAGE_BYTES = 65_536;
let compiled: object | undefined;

/** The kernel, with a zeroed memory of its own. */
export function createKernel(bytes: number): { scan: Scan; buffer: ArrayBuffer } {
  compiled ??= new WebAssembly.Module(compile(SOURCE));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  return { scan: new WebAssembly.Instance(compiled, { block: { memory } }).exports.scan, buffer: memory.buffer };
}
