import { z } from 'zod';

export const pageSettings = {
  currency: z
    .string()
    .regex(/^[A-Z]{3}$/, 'must be an ISO 4217 code such as USD, EUR or CNY')
    .optional(),
};
