import { kernel } from '../../assembly.js';

/** The width of the matrices that are multiplied, which is that of the hidden layer: SIMD registers of four floats. */
export const HIDDEN = 32;

const eachRegister = (code: (name: string, offset: number) => string) =>
  Array.from({ length: HIDDEN / 4 }, (_, register) => code(`$sum${register}`, 16 * register)).join('\n');

/** In WebAssembly because JavaScript has no SIMD. Arguments are in bytes, but for the two counts. */
const SOURCE = `
  (func (export "multiply") (param $a i32) (param $rowStep i32) (param $innerStep i32) (param $b i32) (param $out i32)
    (param $rows i32) (param $inner i32)
    (local $left i32) (local $from i32) (local $by i32) (local $factor v128)
    ${eachRegister((sum) => `(local ${sum} v128)`)}
    (loop $eachRow
      ${eachRegister((sum) => `(local.set ${sum} (v128.const i32x4 0 0 0 0))`)}
      (local.set $from (local.get $a))
      (local.set $by (local.get $b))
      (local.set $left (local.get $inner))
      (loop $eachTerm
        (local.set $factor (v128.load32_splat (local.get $from)))
        ${eachRegister(
          (sum, offset) => `(local.set ${sum} (f32x4.add (local.get ${sum})
            (f32x4.mul (local.get $factor) (v128.load offset=${offset} (local.get $by)))))`,
        )}
        (local.set $from (i32.add (local.get $from) (local.get $innerStep)))
        (local.set $by (i32.add (local.get $by) (i32.const ${4 * HIDDEN})))
        (br_if $eachTerm (local.tee $left (i32.sub (local.get $left) (i32.const 1)))))
      ${eachRegister((sum, offset) => `(v128.store offset=${offset} (local.get $out) (local.get ${sum}))`)}
      (local.set $out (i32.add (local.get $out) (i32.const ${4 * HIDDEN})))
      (local.set $a (i32.add (local.get $a) (local.get $rowStep)))
      (br_if $eachRow (local.tee $rows (i32.sub (local.get $rows) (i32.const 1))))))`;

/** Each of the three matrices has this much room. */
const ROOM_BYTES = 32_768;

let loaded: { run(...numbers: number[]): void; floats: Float32Array } | undefined;

function multiplyWith(a: Float32Array, rowStep: number, innerStep: number, b: Float32Array, rows: number) {
  if (!loaded) {
    const { buffer, multiply } = kernel<{ multiply(...numbers: number[]): void }>(SOURCE)(3 * ROOM_BYTES);
    loaded = { run: multiply, floats: new Float32Array(buffer) };
  }
  const { run, floats } = loaded;
  const inner = b.length / HIDDEN;
  floats.set(a);
  floats.set(b, ROOM_BYTES / 4);
  if (rows && inner) run(0, 4 * rowStep, 4 * innerStep, ROOM_BYTES, 2 * ROOM_BYTES, rows, inner);
  return floats.subarray(ROOM_BYTES / 2, ROOM_BYTES / 2 + (inner && rows * HIDDEN));
}

/** A × B, where B is HIDDEN wide. All are stored row by row. The product is good until the next one is taken. */
export function multiply(a: Float32Array, b: Float32Array): Float32Array {
  const inner = b.length / HIDDEN;
  return multiplyWith(a, inner, 1, b, a.length / inner);
}

/** Aᵀ × B, likewise. */
export function multiplyTransposed(a: Float32Array, b: Float32Array): Float32Array {
  const width = a.length / (b.length / HIDDEN);
  return multiplyWith(a, 1, width, b, width);
}
