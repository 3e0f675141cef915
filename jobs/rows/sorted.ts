/** The place of the first number that is not below `value`. */
export function lowerBound(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Adds a number to a sorted set. Returns its place, or -1 if it was there already. */
export function insertSorted(sorted: number[], value: number): number {
  if (sorted.length === 0 || sorted[sorted.length - 1]! < value) return sorted.push(value) - 1;
  const place = lowerBound(sorted, value);
  if (sorted[place] === value) return -1;
  sorted.splice(place, 0, value);
  return place;
}

/** In a list of records of `width` numbers, sorted by their first: where this key's starts. A new one is all zeros. */
export function recordAt(records: number[], width: number, key: number): number {
  let low = 0;
  let high = records.length / width;
  if (high && records[records.length - width]! <= key) low = high - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (records[middle * width]! < key) low = middle + 1;
    else high = middle;
  }
  const at = low * width;
  if (records[at] === key) return at;
  for (let i = 0; i < width; i++) records.push(0);
  if (at < records.length - width) records.copyWithin(at + width, at).fill(0, at, at + width);
  records[at] = key;
  return at;
}
