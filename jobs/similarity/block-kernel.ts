import { kernel } from '../assembly.js';

/** Candidates multiplied at once: eight SIMD registers of four floats. */
export const LANES = 32;
/** A query's record is the places of its first entry and of the end of its entries, and its floor as a float. */
export const QUERY_WORDS = 3;
/** A hit is the query's number, a bit for each lane that passed, and the LANES dot products. */
export const HIT_WORDS = 2 + LANES;

/**
 * The inner loop of BlockProduct. Places are byte addresses. An entry is (the place of its column's LANES floats, value).
 *
 *   for each query whose number is listed from `listed` up to `end`:
 *     dots = Σ value × block[column]
 *     if any dot ≥ the query's floor × its lane's length, append a hit at `hit`
 *   return the end of the hits
 *
 * At least one query must be listed, and each must have an entry.
 */
export interface BlockKernel {
  scan(listed: number, end: number, queries: number, lengths: number, hit: number): number;
}

const eachRegister = (code: (register: number, offset: number) => string) =>
  Array.from({ length: LANES / 4 }, (_, register) => code(register, 16 * register)).join('\n');

export const createBlockKernel = kernel<BlockKernel>(`
  (func (export "scan")
    (param $listed i32) (param $end i32) (param $queries i32) (param $lengths i32) (param $hit i32) (result i32)
    (local $query i32) (local $entry i32) (local $stop i32) (local $column i32) (local $factor v128) (local $passed i32)
    ${eachRegister((r) => `(local $dots${r} v128)`)}
    (loop $list
      (local.set $query (i32.add (local.get $queries) (i32.mul (i32.load (local.get $listed)) (i32.const ${4 * QUERY_WORDS}))))
      (local.set $entry (i32.load (local.get $query)))
      (local.set $stop (i32.load offset=4 (local.get $query)))
      ${eachRegister((r) => `(local.set $dots${r} (v128.const i32x4 0 0 0 0))`)}
      (loop $entries
        (local.set $column (i32.load (local.get $entry)))
        (local.set $factor (v128.load32_splat offset=4 (local.get $entry)))
        ${eachRegister(
          (r, offset) => `(local.set $dots${r} (f32x4.add (local.get $dots${r})
            (f32x4.mul (local.get $factor) (v128.load offset=${offset} (local.get $column)))))`,
        )}
        (br_if $entries (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 8))) (local.get $stop))))

      (local.set $factor (v128.load32_splat offset=8 (local.get $query)))
      (local.set $passed (i32.const 0))
      ${eachRegister(
        (r, offset) => `(local.set $passed (i32.or (local.get $passed) (i32.shl
          (i32x4.bitmask (f32x4.ge (local.get $dots${r})
            (f32x4.mul (local.get $factor) (v128.load offset=${offset} (local.get $lengths)))))
          (i32.const ${4 * r}))))`,
      )}
      (if (local.get $passed) (then
        (i32.store (local.get $hit) (i32.load (local.get $listed)))
        (i32.store offset=4 (local.get $hit) (local.get $passed))
        ${eachRegister((r, offset) => `(v128.store offset=${8 + offset} (local.get $hit) (local.get $dots${r}))`)}
        (local.set $hit (i32.add (local.get $hit) (i32.const ${4 * HIT_WORDS})))))
      (br_if $list (i32.lt_u (local.tee $listed (i32.add (local.get $listed) (i32.const 4))) (local.get $end))))
    (local.get $hit))`);
