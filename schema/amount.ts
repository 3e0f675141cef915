import { z } from 'zod';
import { quote } from './errors.js';

export const MAX_AMOUNT = 1e12;

/** `39.90`, `1,299.00`, `1 299`. A lone point is always the decimal one, as in JSON. */
const WITH_POINT = /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)(?:\.\d+)?|\.\d+)$/;
/** `39,90`, `1.299,00`. */
const WITH_COMMA = /^[+-]?(?:\d+|[1-9]\d{0,2}(?:[.\s'’]\d{3})+),\d+$/;

function readAmount(written: string): number | string {
  const text = written.trim().replace(/^−/, '-');
  const [hasPoint, hasComma] = [WITH_POINT.test(text), WITH_COMMA.test(text)];
  if (hasPoint === hasComma) {
    const fault = hasPoint ? 'is ambiguous, since its comma may mark thousands or decimals' : 'is not a number';
    return `${quote(written)} ${fault}: write it as 1299.50`;
  }
  return Number(hasPoint ? text.replace(/[^\d.-]/g, '') : text.replace(/[^\d,-]/g, '').replace(',', '.'));
}

/** A quantity or a sum of money: a number, or text that can mean only one. */
export const amountInput = z
  .union([z.number(), z.string().max(64)], {
    error: ({ input }) => (input == null ? 'is missing' : 'must be a number'),
  })
  .transform((input, context) => {
    const amount = typeof input === 'number' ? input : readAmount(input);
    if (typeof amount === 'number') return amount;
    context.issues.push({ code: 'custom', message: amount, input });
    return z.NEVER;
  })
  .pipe(z.number().min(-MAX_AMOUNT).max(MAX_AMOUNT));
