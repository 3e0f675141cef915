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
