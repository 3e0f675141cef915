/** How often each line has been reported by the script that is now running. */
const repeats = new Map<string, number>();

/** 64-bit FNV-1a. */
function hashOf(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}

/**
 * The event id of an order's line, made of what the line says, so that reporting the order again repeats nothing.
 * Equal lines that are reported in one go, as by a loop over the order, are numbered apart.
 */
export function orderLineId(productId: unknown, { orderId, quantity, value, price }: Record<string, unknown>): string {
  const amounts = [quantity ?? 1, value, price].map((amount) => Number(amount) || amount);
  const line = hashOf(JSON.stringify([`${orderId}`, `${productId}`, ...amounts]));
  if (!repeats.size) setTimeout(() => repeats.clear());
  const count = (repeats.get(line) ?? 0) + 1;
  repeats.set(line, count);
  return `line:${line}:${count}`;
}
