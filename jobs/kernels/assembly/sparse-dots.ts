// The dot products of one sparse row with many. A touched list holds the addresses of the accumulators that are not 0.

/** One for each row of the matrix. */
@unmanaged
class Accumulator {
  /** The dot product so far. `keepBest` turns it into the score, dot² / |row|². */
  value: f64;
  squaredLength: f64;
}

@unmanaged
class Posting {
  row: Accumulator;
  value: f32;
}

const SLOT_BYTES = sizeof<usize>();
const COUNT_BYTES = sizeof<i32>();

/** Adds weight × value for each posting from `postings` up to `end`. Appends new rows at `touched`, and returns its end. */
export function accumulate(postings: usize, end: usize, weight: f64, touched: usize): usize {
  for (; postings < end; postings += offsetof<Posting>()) {
    const posting = changetype<Posting>(postings);
    const row = posting.row;
    const dot = row.value;
    // Written always and kept only if new, which spares a branch that the processor cannot predict.
    store<Accumulator>(touched, row);
    touched += usize(reinterpret<i64>(dot) === 0) * SLOT_BYTES;
    row.value = dot + weight * f64(posting.value);
  }
  return touched;
}

/** Clears and drops the rows of a touched list whose score would be below `floor`. Returns the list's new end. */
export function keepFrom(touched: usize, end: usize, floor: f64): usize {
  let kept = touched;
  for (let at = touched; at < end; at += SLOT_BYTES) {
    const row = load<Accumulator>(at);
    const dot = row.value;
    if (dot * dot < floor * row.squaredLength) row.value = 0;
    else {
      store<Accumulator>(kept, row);
      kept += SLOT_BYTES;
    }
  }
  return kept;
}

/** A score's bucket is the exponent and first five bits of its double, so a greater score never has a lower bucket. */
function bucketOf(row: Accumulator, histogram: usize): usize {
  const highWord = load<u32>(changetype<usize>(row), 4);
  return histogram + usize(highWord >> 15) * COUNT_BYTES;
}

/**
 * Turns the dot products of a touched list into scores. Keeps the rows of the highest buckets, just enough to hold
 * `wanted`, clears the others, and returns the list's new end. The histogram is all zeros before and after.
 */
export function keepBest(touched: usize, end: usize, histogram: usize, wanted: i32): usize {
  if (touched === end) return end;
  for (let at = touched; at < end; at += SLOT_BYTES) {
    const row = load<Accumulator>(at);
    row.value = (row.value * row.value) / row.squaredLength;
  }

  let highest: usize = 0;
  let lowest = usize.MAX_VALUE;
  for (let at = touched; at < end; at += SLOT_BYTES) {
    const bucket = bucketOf(load<Accumulator>(at), histogram);
    store<i32>(bucket, load<i32>(bucket) + 1);
    if (bucket > highest) highest = bucket;
    if (bucket < lowest) lowest = bucket;
  }

  let lastKept = highest;
  for (wanted -= load<i32>(lastKept); wanted > 0 && lastKept > lowest; wanted -= load<i32>(lastKept)) {
    lastKept -= COUNT_BYTES;
  }
  memory.fill(lowest, 0, highest - lowest + COUNT_BYTES);

  let kept = touched;
  for (let at = touched; at < end; at += SLOT_BYTES) {
    const row = load<Accumulator>(at);
    if (bucketOf(row, histogram) < lastKept) row.value = 0;
    else {
      store<Accumulator>(kept, row);
      kept += SLOT_BYTES;
    }
  }
  return kept;
}
