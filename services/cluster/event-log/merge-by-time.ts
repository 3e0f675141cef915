/** One list that keeps the order within each, and otherwise goes by time. */
export function mergeByTime<Timed extends { time: number }>(lists: Timed[][]): Timed[] {
  if (lists.length < 2) return lists[0] ?? [];
  const half = lists.length >> 1;
  const [a, b] = [mergeByTime(lists.slice(0, half)), mergeByTime(lists.slice(half))];
  const merged: Timed[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    merged.push(j === b.length || (i < a.length && a[i]!.time <= b[j]!.time) ? a[i++]! : b[j++]!);
  }
  return merged;
}
