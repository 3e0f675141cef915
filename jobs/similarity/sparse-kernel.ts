import { kernel } from '../assembly.js';

/**
 * The inner loops of SparseProduct. Places are byte addresses. A row's record is two doubles: its dot product so far,
 * and |row|². A posting is (the place of a record, a float value). The touched list holds places of records.
 */
export interface SparseKernel {
  /** dot += weight × value, for the postings from `posting` up to `end`. Appends new records at `touched`, and returns the list's end. */
  add(posting: number, end: number, weight: number, touched: number): number;
  /** Clears and drops the records of a touched list whose merit would be below `floor`. Returns the list's new end. */
  sift(touched: number, end: number, floor: number): number;
  /**
   * Turns the dots of a touched list into merits, dot² / |row|², and counts them by grade at `counts`. Then keeps only
   * the records of the best grades, just enough to hold `wanted`, clears the others, and returns the list's new end.
   */
  shortlist(touched: number, end: number, counts: number, wanted: number): number;
}

/** A merit's grade is the exponent and first five bits of its double, so greater merits never have lower grades. */
export const COUNTS_BYTES = 4 * 2 ** 16;
const GRADE_OF_RECORD = `(i32.add (local.get $counts)
  (i32.shl (i32.shr_u (i32.load offset=4 (local.get $record)) (i32.const 15)) (i32.const 2)))`;

const KEEP_RECORD = `(i32.store (local.get $kept) (local.get $record))
  (local.set $kept (i32.add (local.get $kept) (i32.const 4)))`;

const eachTouched = (code: string) => `
  (local.set $at (local.get $touched))
  (loop $records
    (local.set $record (i32.load (local.get $at)))
    ${code}
    (br_if $records (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))`;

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
    (local $at i32) (local $record i32) (local $kept i32) (local $dot f64)
    (if (i32.eq (local.get $touched) (local.get $end)) (then (return (local.get $end))))
    (local.set $kept (local.get $touched))
    ${eachTouched(`
      (local.set $dot (f64.load (local.get $record)))
      (if (f64.lt (f64.mul (local.get $dot) (local.get $dot)) (f64.mul (local.get $floor) (f64.load offset=8 (local.get $record))))
        (then (f64.store (local.get $record) (f64.const 0)))
        (else ${KEEP_RECORD}))`)}
    (local.get $kept))

  (func (export "shortlist") (param $touched i32) (param $end i32) (param $counts i32) (param $wanted i32) (result i32)
    (local $at i32) (local $record i32) (local $grade i32) (local $top i32) (local $bottom i32) (local $kept i32)
    (if (i32.eq (local.get $touched) (local.get $end)) (then (return (local.get $end))))
    (local.set $bottom (i32.const -1))
    ${eachTouched(`
      (f64.store (local.get $record) (f64.div
        (f64.mul (f64.load (local.get $record)) (f64.load (local.get $record)))
        (f64.load offset=8 (local.get $record))))`)}
    ${eachTouched(`
      (local.set $grade ${GRADE_OF_RECORD})
      (i32.store (local.get $grade) (i32.add (i32.load (local.get $grade)) (i32.const 1)))
      (if (i32.gt_u (local.get $grade) (local.get $top)) (then (local.set $top (local.get $grade))))
      (if (i32.lt_u (local.get $grade) (local.get $bottom)) (then (local.set $bottom (local.get $grade))))`)}

    (local.set $grade (i32.add (local.get $top) (i32.const 4)))
    (loop $grades
      (local.set $grade (i32.sub (local.get $grade) (i32.const 4)))
      (local.set $wanted (i32.sub (local.get $wanted) (i32.load (local.get $grade))))
      (br_if $grades
        (i32.and (i32.gt_s (local.get $wanted) (i32.const 0)) (i32.gt_u (local.get $grade) (local.get $bottom)))))
    (memory.fill (local.get $bottom) (i32.const 0) (i32.add (i32.sub (local.get $top) (local.get $bottom)) (i32.const 4)))

    (local.set $kept (local.get $touched))
    ${eachTouched(`
      (if (i32.lt_u ${GRADE_OF_RECORD} (local.get $grade))
        (then (f64.store (local.get $record) (f64.const 0)))
        (else ${KEEP_RECORD}))`)}
    (local.get $kept))`);
