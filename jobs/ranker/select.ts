let copy = new Float32Array(0);

/** The `rank`-th highest of the first `length` values, counted from 1. Quickselect: linear on average. */
export function nthHighest(values: Float32Array, length: number, rank: number): number {
  if (copy.length < length) copy = new Float32Array(2 * length);
  const work = copy;
  for (let i = 0; i < length; i++) work[i] = values[i]!;
  const goal = rank - 1;
  for (let low = 0, high = length - 1; low < high;) {
    const pivot = work[(low + high) >> 1]!;
    let i = low;
    let j = high;
    while (i <= j) {
      while (work[i]! > pivot) i++;
      while (work[j]! < pivot) j--;
      if (i > j) break;
      const held = work[i]!;
      work[i++] = work[j]!;
      work[j--] = held;
    }
    if (goal <= j) high = j;
    else if (goal >= i) low = i;
    else break;
  }
  return work[goal]!;
}

/** The places of the `most` highest values above `floor`, in the order of their places. Ties go to the earlier. */
export function placesOfHighest(values: Float32Array, length: number, most: number, floor = -Infinity): number[] {
  const bar = length > most ? Math.max(floor, nthHighest(values, length, most)) : floor;
  let ties = bar > floor ? most : 0;
  if (ties) for (let i = 0; i < length; i++) if (values[i]! > bar) ties--;
  const places: number[] = [];
  for (let i = 0; i < length; i++) if (values[i]! > bar || (values[i] === bar && ties-- > 0)) places.push(i);
  return places;
}
