import { z } from 'zod';

export const MAX_ID_BYTES = 256;

/** Why a text cannot be an id, or undefined when it can. */
export function idFault(text: string): string | undefined {
  if (text === '') return 'is empty';
  if (text.length * 3 > MAX_ID_BYTES && Buffer.byteLength(text) > MAX_ID_BYTES) return `is over ${MAX_ID_BYTES} bytes`;
  return text.isWellFormed() ? undefined : 'is not valid Unicode';
}

export const idText = z.string().check((context) => {
  const fault = idFault(context.value);
  if (fault) context.issues.push({ code: 'custom', message: fault, input: context.value });
});

/** An id as JSON may give it: text, or an integer that stands for its digits. */
export const idInput = z
  .union([z.string(), z.number()], {
    error: ({ input }) => (input == null ? 'is missing' : 'must be text or an integer'),
  })
  .refine((id) => typeof id === 'string' || Number.isSafeInteger(id), 'must be text, or an integer below 2^53')
  .transform(String)
  .pipe(idText);

/** UTF-8 byte order, which is code point order; `<` compares UTF-16 units and puts 😀 before ～. */
export function compareIds(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(i);
    if (x !== y) return liftSurrogate(x) - liftSurrogate(y);
  }
  return a.length - b.length;
}

const liftSurrogate = (unit: number) => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit);

export type Scored = [id: string, score: number];

/** Highest score first; ties go to the smaller id. */
export const byScore = (a: Readonly<Scored>, b: Readonly<Scored>): number => b[1] - a[1] || compareIds(a[0], b[0]);

/** A 53-bit hash with two multiplicative lanes. Stored data depends on its values, so it must never change. */
export function hashText(text: string, seed = 0): number {
  let low = 0x9e3779b9 ^ seed;
  let high = 0x7f4a7c15 ^ (seed / 2 ** 32);
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    low = Math.imul(low ^ unit, 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul((high + low) ^ unit, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  low = scramble(low + high + text.length);
  high = scramble(high ^ low);
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return bits ^ (bits >>> 16);
}
