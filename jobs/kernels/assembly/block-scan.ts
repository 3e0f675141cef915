import { addScaled, ROW_BYTES } from './lanes';

@unmanaged
class Query {
  firstEntry: usize;
  endOfEntries: usize;
  floor: f32;
}

@unmanaged
class Entry {
  /** The block's 32 floats for this entry's column: one for each candidate. */
  column: usize;
  value: f32;
}

/** The 32 dot products follow it. */
@unmanaged
class Hit {
  query: u32;
  /** A bit for each candidate that passed. */
  passed: i32;
}

/** A bit for each of four lanes in which dot ≥ floor × length. */
function passing(dots: v128, floor: v128, lengths: v128): i32 {
  return i32x4.bitmask(f32x4.ge(dots, f32x4.mul(floor, lengths)));
}

/**
 * Multiplies a block of 32 candidates with each query whose number is listed from `listed` up to `end`. Appends a hit at
 * `hits` if any dot product reaches the query's floor × its candidate's length, and returns the end of the hits.
 * At least one query must be listed, and each must have an entry.
 */
export function scanBlock(listed: usize, end: usize, queries: usize, lengths: usize, hits: usize): usize {
  do {
    const query = changetype<Query>(queries + load<u32>(listed) * offsetof<Query>());
    const endOfEntries = query.endOfEntries;
    let dots0 = f32x4.splat(0);
    let dots1 = f32x4.splat(0);
    let dots2 = f32x4.splat(0);
    let dots3 = f32x4.splat(0);
    let dots4 = f32x4.splat(0);
    let dots5 = f32x4.splat(0);
    let dots6 = f32x4.splat(0);
    let dots7 = f32x4.splat(0);
    let at = query.firstEntry;
    do {
      const column = changetype<Entry>(at).column;
      const value = v128.load32_splat(at, offsetof<Entry>('value'));
      dots0 = addScaled(dots0, value, v128.load(column, 0));
      dots1 = addScaled(dots1, value, v128.load(column, 16));
      dots2 = addScaled(dots2, value, v128.load(column, 32));
      dots3 = addScaled(dots3, value, v128.load(column, 48));
      dots4 = addScaled(dots4, value, v128.load(column, 64));
      dots5 = addScaled(dots5, value, v128.load(column, 80));
      dots6 = addScaled(dots6, value, v128.load(column, 96));
      dots7 = addScaled(dots7, value, v128.load(column, 112));
      at += offsetof<Entry>();
    } while (at < endOfEntries);

    const floor = f32x4.splat(query.floor);
    const passed =
      passing(dots0, floor, v128.load(lengths, 0)) |
      (passing(dots1, floor, v128.load(lengths, 16)) << 4) |
      (passing(dots2, floor, v128.load(lengths, 32)) << 8) |
      (passing(dots3, floor, v128.load(lengths, 48)) << 12) |
      (passing(dots4, floor, v128.load(lengths, 64)) << 16) |
      (passing(dots5, floor, v128.load(lengths, 80)) << 20) |
      (passing(dots6, floor, v128.load(lengths, 96)) << 24) |
      (passing(dots7, floor, v128.load(lengths, 112)) << 28);
    if (passed) {
      const hit = changetype<Hit>(hits);
      hit.query = load<u32>(listed);
      hit.passed = passed;
      const dots = hits + offsetof<Hit>();
      v128.store(dots, dots0, 0);
      v128.store(dots, dots1, 16);
      v128.store(dots, dots2, 32);
      v128.store(dots, dots3, 48);
      v128.store(dots, dots4, 64);
      v128.store(dots, dots5, 80);
      v128.store(dots, dots6, 96);
      v128.store(dots, dots7, 112);
      hits = dots + ROW_BYTES;
    }
    listed += sizeof<u32>();
  } while (listed < end);
  return hits;
}
