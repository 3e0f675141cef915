import { kernel } from './assembly.js';

/**
 * The inner loops of SparseProduct. Places are byte addresses. A row's record is two doubles: its dot product so far,
 * and |row|². A posting is (the place of a record, a float value). The touched list holds places of records.
 */
export interface SparseKernel {
  /** dot += weight × value, for the postings from `posting` up to `end`. Appends new records at `touched`, and returns the list's end. */
  add(posting: number, end: number, weight: number, touched: number): number;
  /** Clears the dots of the list from `touched` up to `end`, and stops short of the first with dot² / |row|² ≥ floor. */
  sift(touched: number, end: number, floor: number): number;
}

export const createSparseKernel = kernel<SparseKernel>(`
  (func (export "add") (param $posting i32) (param $end i32) (param $weight f64) (param $touched i32) (result i32)
    (local $record i32) (local $dot f64)
    (block $done (loop $postings
      (br_if $done (i32.ge_u (local.get $posting) (local.get $end)))
      (local.set $record (i32.load (local.get $posting)))
      (local.set $dot (f64.load (local.get $record)))
      ;; Written always and kept only if new, which spares a branch that the processor cannot predict.
      (i32.store (local.get $touched) (local.get $record))
      (local.set $touched
        (i32.add (local.get $touched) (i32.shl (i64.eqz (i64.reinterpret_f64 (local.get $dot))) (i32.const 2))))
      (f64.store (local.get $record)
        (f64.add (local.get $dot) (f64.mul (local.get $weight) (f64.promote_f32 (f32.load offset=4 (local.get $posting))))))
      (local.set $posting (i32.add (local.get $posting) (i32.const 8)))
      (br $postings)))
    (local.get $touched))

  (func (export "sift") (param $touched i32) (param $end i32) (param $floor f64) (result i32)
    (local $record i32) (local $dot f64)
    (block $done (loop $records
      (br_if $done (i32.ge_u (local.get $touched) (local.get $end)))
      (local.set $record (i32.load (local.get $touched)))
      (local.set $dot (f64.load (local.get $record)))
      (br_if $done (f64.ge
        (f64.div (f64.mul (local.get $dot) (local.get $dot)) (f64.load offset=8 (local.get $record)))
        (local.get $floor)))
      (f64.store (local.get $record) (f64.const 0))
      (local.set $touched (i32.add (local.get $touched) (i32.const 4)))
      (br $records)))
    (local.get $touched))`);
