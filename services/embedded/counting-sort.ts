/** The places in `order`, sorted by a whole number below `range`. Those with equal numbers keep their order. */
export function countingSort(order: Uint32Array, range: number, numberAt: (place: number) => number): Uint32Array {
  const numbers = new Uint32Array(order.length);
  const starts = new Uint32Array(range + 1);
  for (let i = 0; i < order.length; i++) starts[(numbers[i] = numberAt(order[i]!)) + 1]!++;
  for (let number = 1; number < range; number++) starts[number]! += starts[number - 1]!;
  const sorted = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) sorted[starts[numbers[i]!]!++] = order[i]!;
  return sorted;
}

/** 0, 1, 2 and so on. */
export function placesUpTo(length: number): Uint32Array {
  const places = new Uint32Array(length);
  for (let place = 0; place < length; place++) places[place] = place;
  return places;
}
